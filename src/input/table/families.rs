//! Finds the two or three columns that estimate one quantity.

use indexmap::IndexMap;

use super::header::{Field, Spread};
use super::title::{Bound, Point, Vocabulary, quantity_key};
use crate::grey::TAIL_OF_BOUNDS;

pub const MEDIAN: Vocabulary = Vocabulary("p50 median");
const MEAN: Vocabulary = Vocabulary("mean avg average expected");
/// These name a deviation only beside a mean: `Std cost` beside `Cost` is a standard cost.
const UNCLEAR_DEVIATION: Vocabulary = Vocabulary("std sigma");

/// A column, read as one point of some quantity.
struct Member {
    column: usize,
    stem: String,
    /// `None` for the quantity's bare name.
    bound: Option<Bound>,
}

impl Member {
    fn is(&self, point: Point) -> bool {
        self.bound.as_ref().is_some_and(|own| own.point == point)
    }

    fn is_called(&self, words: Vocabulary) -> bool {
        self.bound.as_ref().is_some_and(|own| words.has(&own.word))
    }

    /// For a percentile, the percentage of outcomes beyond it.
    fn tail(&self) -> Option<u8> {
        let percentile = self.bound.as_ref()?.percentile()?;
        Some(percentile.min(100 - percentile))
    }
}

/// The quantities that have both bounds, or a mean and a standard deviation.
pub fn estimates(titles: &[String]) -> Vec<Field> {
    let mut families: IndexMap<String, Vec<Member>> = IndexMap::new();
    for (column, title) in titles.iter().enumerate() {
        let bounds = Bound::readings(title).into_iter();
        let readings = bounds.map(|bound| (bound.stem.clone(), Some(bound)));
        let bare = (!title.is_empty()).then(|| (title.clone(), None));
        for (stem, bound) in readings.chain(bare) {
            let family = families.entry(quantity_key(&stem)).or_default();
            family.push(Member {
                column,
                stem,
                bound,
            });
        }
    }
    let mut is_taken = vec![false; titles.len()];
    let mut fields = Vec::new();
    for mut family in families.into_values() {
        keep_one_percentile(&mut family, Point::OneEnd);
        keep_one_percentile(&mut family, Point::OtherEnd);
        loop {
            family.retain(|member| !is_taken[member.column]);
            let Some(field) = bounded(&family).or_else(|| normal(&family)) else {
                break;
            };
            field.columns().for_each(|column| is_taken[column] = true);
            fields.push(field);
        }
    }
    fields
}

/// Of several percentiles at one end, that nearest to P10 or P90 serves.
fn keep_one_percentile(family: &mut Vec<Member>, end: Point) {
    let tail = |member: &Member| member.tail().filter(|_| member.is(end));
    let tails = family.iter().filter_map(tail);
    let nearest = tails.min_by_key(|tail| tail.abs_diff(TAIL_OF_BOUNDS));
    family.retain(|member| tail(member).is_none() || tail(member) == nearest);
}

fn bounded(family: &[Member]) -> Option<Field> {
    let find = |point: Point| family.iter().find(|member| member.is(point));
    let pair = |lo: Point, hi: Point| find(lo).zip(find(hi));
    let (lo, hi) = pair(Point::Lower, Point::Upper)
        .or_else(|| pair(Point::OneEnd, Point::OtherEnd))
        .filter(|(lo, hi)| lo.column != hi.column)?;
    let tails = lo.tail().zip(hi.tail()).map(<[u8; 2]>::from);
    let other = |fits: &dyn Fn(&Member) -> bool| {
        let is_end = |member: &Member| [lo.column, hi.column].contains(&member.column);
        family.iter().find(|member| !is_end(member) && fits(member))
    };
    let likely = other(&|member| tails.is_some() && member.is_called(MEDIAN))
        .or_else(|| other(&|member| member.is(Point::Likely)))
        .or_else(|| other(&|member| member.bound.is_none()));
    Some(Field {
        title: lo.stem.clone(),
        lo: lo.column,
        hi: hi.column,
        likely: likely.map(|member| member.column),
        may_be_reversed: lo.is(Point::OneEnd),
        spread: tails.map_or(Spread::Bounds, |tails| Spread::Percentiles { tails }),
    })
}

fn normal(family: &[Member]) -> Option<Field> {
    let deviation = family.iter().find(|member| member.is(Point::Deviation))?;
    let mut others = family.iter().filter(|own| own.column != deviation.column);
    let is_clear = !deviation.is_called(UNCLEAR_DEVIATION);
    let marked = others.clone().find(|member| member.is_called(MEAN));
    let mean = marked.or_else(|| others.find(|member| is_clear && member.bound.is_none()))?;
    Some(Field {
        title: mean.stem.clone(),
        lo: mean.column,
        hi: deviation.column,
        likely: None,
        may_be_reversed: false,
        spread: Spread::Normal,
    })
}
