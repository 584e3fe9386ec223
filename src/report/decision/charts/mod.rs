//! A decision's charts. Their captions are in `templates/decision*.words.j2`.

mod canvas;
mod cost;
mod curve;
mod frame;
mod limits;
mod risk;
mod trade_off;
mod value_for_money;

use serde::Serialize;

use super::facts::Facts;
use crate::report::bidi::isolated;
use crate::report::document::Panel;
use crate::report::figures::Cut;

/// Each is none where there is nothing to draw.
#[derive(Serialize)]
pub struct Charts {
    cost: Option<Chart>,
    value_for_money: Option<Chart>,
    curve: Option<Chart>,
    trade_off: Option<Chart>,
    limits: Option<Chart>,
    cost_curve: Option<Chart>,
    price_of_safety: Option<Chart>,
}

#[derive(Serialize)]
struct Chart {
    panel: Panel,
    /// What its caption must admit was left out.
    cut: Option<Cut>,
}

impl Charts {
    pub fn draw(facts: &Facts) -> Self {
        Self {
            cost: cost::draw(facts),
            value_for_money: value_for_money::draw(facts),
            curve: curve::draw(facts),
            trade_off: trade_off::draw(facts),
            limits: limits::draw(facts),
            cost_curve: risk::cost_curve(facts),
            price_of_safety: risk::price_of_safety(facts),
        }
    }
}

/// "budget (euros)".
fn in_cost_unit(facts: &Facts, name: &str) -> String {
    match facts.cost_unit {
        Some(unit) => format!("{name} ({})", isolated(unit)),
        None => name.to_owned(),
    }
}
