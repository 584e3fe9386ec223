//! What a title says of a column of amounts. Its words give signs, and the strongest sign decides.

use super::Kind;
use super::vocabulary::*;
use crate::input::table::title::{COST, MONEY, Vocabulary, Words, is_number, without_unit};

const PER: Vocabulary = Vocabulary("per");

/// Evidence for one kind, the weakest first. Each example also shows a weaker sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    Benefit,
    /// `risk score`
    Burden,
    /// `life in years`
    Lifespan,
    /// `risk-adjusted NPV`
    AdjustedBenefit,
    /// `weighted condition score`
    Condition,
    /// `condition improvement`
    Relief,
    /// `cost per life saved`
    Cost,
    /// `cost rank`
    Rank,
    /// `priority (1 = best)`
    LessIsBetter,
    /// `ratio (lower is better)`
    Ratio,
}

impl Sign {
    fn kind(self) -> Kind {
        match self {
            Self::Benefit | Self::AdjustedBenefit | Self::Relief => Kind::Benefit,
            Self::Burden | Self::LessIsBetter => Kind::Burden,
            Self::Lifespan => Kind::LIFESPAN,
            Self::Condition => Kind::Condition,
            Self::Cost => Kind::Cost,
            Self::Rank => Kind::Rank,
            Self::Ratio => Kind::Ratio,
        }
    }
}

pub struct Title {
    words: Words,
    /// The words outside brackets.
    pub head: Words,
}

impl Title {
    pub fn of(title: &str) -> Self {
        Self {
            words: Words::of(title),
            head: Words::of(without_unit(title)),
        }
    }

    pub fn amount_kind(&self) -> Option<Kind> {
        self.signs().max().map(Sign::kind)
    }

    /// Each sign is looked for by itself, so their order here is of no account.
    fn signs(&self) -> impl Iterator<Item = Sign> {
        const ADJUSTED: Vocabulary = Vocabulary("adjusted weighted net");
        const CHANGE: Vocabulary = Vocabulary("gain benefit uplift change");
        let words = &self.head;
        let is_benefit = self.names_benefit();
        let is_harm = words.has(HARM) || (self.says_less_is_better() && !words.has(COST));
        let evidence = [
            (Sign::Benefit, is_benefit),
            (Sign::AdjustedBenefit, is_benefit && words.has(ADJUSTED)),
            (Sign::Relief, words.has(RELIEF)),
            (Sign::Burden, words.has(BURDEN) || words.has(COST)),
            (Sign::LessIsBetter, is_harm),
            (Sign::Lifespan, words.has(LIFESPAN) && !is_benefit),
            (Sign::Condition, words.has(CONDITION) && !words.has(CHANGE)),
            (Sign::Cost, self.names_cost(is_benefit)),
            (Sign::Rank, self.names_rank(is_benefit)),
            (Sign::Ratio, self.names_ratio(is_benefit)),
        ];
        let evidence = evidence.into_iter();
        evidence.filter_map(|(sign, is_shown)| is_shown.then_some(sign))
    }

    pub fn names_benefit(&self) -> bool {
        // `o1` and `b` are how instances name their objectives.
        let is_symbol = match &self.head.0[..] {
            [letter] => letter.len() == 1 && letter.contains(char::is_alphabetic),
            [letter, number] => letter.len() == 1 && is_number(number),
            _ => false,
        };
        is_symbol
            || [RELIEF, BENEFIT, PROFIT]
                .iter()
                .any(|&own| self.head.has(own))
    }

    /// `abatement cost` does, but not `cost savings`.
    fn names_cost(&self, is_benefit: bool) -> bool {
        let words = &self.head;
        words.has(COST) && (!is_benefit || words.ends_in(COST) || words.has(PER))
    }

    /// `benefit rank` does, but not `priority score`.
    fn names_rank(&self, is_benefit: bool) -> bool {
        let words = &self.head;
        words.ends_in(RANK) || words.ends_in(ORDER) || (words.has(RANK) && !is_benefit)
    }

    fn names_ratio(&self, is_benefit: bool) -> bool {
        let words = &self.head;
        // In `NPV per ₹1`, no word follows the `per`.
        let ends_in_divisor = [COST, MONEY, PER].iter().any(|&own| words.ends_in(own));
        let is_per_cost = is_benefit && words.has(PER) && ends_in_divisor;
        let is_percent_return = words.has(PROFIT) && self.words.has(Vocabulary("% rate pct on"));
        words.has(RATIO) || is_per_cost || is_percent_return
    }

    /// As in `Access (lower is better)`, `Score (1 = best)` and `Noise (high is bad)`.
    fn says_less_is_better(&self) -> bool {
        const LINKS: Vocabulary = Vocabulary("is are the being ist est es");
        const LESS: Vocabulary =
            Vocabulary("1 low lower lowest less smaller fewer niedriger weniger");
        const MORE: Vocabulary = Vocabulary("high higher highest more larger hoher mehr");
        const BETTER: Vocabulary = Vocabulary("better best good top besser");
        const WORSE: Vocabulary = Vocabulary("worse worst bad schlechter");
        // Outside brackets, `benefit 1 best` is a best case.
        let remark = self.words.0.iter().skip(self.head.0.len());
        let words = Vec::from_iter(remark.filter(|word| !LINKS.has(word)));
        words.windows(2).any(|pair| {
            (LESS.has(pair[0]) && BETTER.has(pair[1])) || (MORE.has(pair[0]) && WORSE.has(pair[1]))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn titles_are_judged_by_all_their_words() {
        let cases = [
            (
                Kind::Benefit,
                "co2_saved,Cost savings,Risk-adjusted NPV,priority_score,Nutzen,o1,\
                 Score (5 = best),Value (higher is better),CO2 removed,Condition improvement",
            ),
            (
                Kind::Cost,
                "CapEx (k€),Amount requested,Gesamtkosten,Coût,cost per life saved",
            ),
            (
                Kind::Burden,
                "RiskScore,labour,CO2 emissions,Duration (months),story_points,\
                 Score (1 = best),Access (lower is better),Impact [high is bad],\
                 Jobs lost,No votes,Trees removed",
            ),
            (Kind::Condition, "Condition rating,PCI"),
            (Kind::Rank, "Priority,benefit_rank"),
            (
                Kind::Ratio,
                "IRR,Benefit/cost ratio,votes per dollar,NPV per ₹1,Return (%)",
            ),
            (Kind::Unknown, "trees,wetland,co2"),
        ];
        for (kind, titles) in cases {
            for title in titles.split(',') {
                assert_eq!(Kind::of_title(title), kind, "{title}");
            }
        }
    }

    #[test]
    fn each_sign_overrules_the_weaker_ones() {
        for (title, sign, overruled) in [
            ("risk score", Sign::Burden, Sign::Benefit),
            ("life in years", Sign::Lifespan, Sign::Burden),
            ("risk-adjusted NPV", Sign::AdjustedBenefit, Sign::Burden),
            (
                "weighted condition score",
                Sign::Condition,
                Sign::AdjustedBenefit,
            ),
            ("condition improvement", Sign::Relief, Sign::Condition),
            ("cost per life saved", Sign::Cost, Sign::Relief),
            ("cost rank", Sign::Rank, Sign::Cost),
            ("priority (1 = best)", Sign::LessIsBetter, Sign::Rank),
            ("ratio (lower is better)", Sign::Ratio, Sign::LessIsBetter),
        ] {
            let signs = Vec::from_iter(Title::of(title).signs());
            assert!(signs.contains(&overruled), "{title}");
            assert_eq!(signs.into_iter().max(), Some(sign), "{title}");
        }
    }
}
