//! What a column's title says: its words, its unit, and which bound of a quantity it is.

use std::ops::Range;

use crate::words::fold;

/// Signs that count as words.
const SIGNS: &str = "$€£¥#%";

/// The places of a title's words, however they are joined: `net_gain`, `NetGain`, `NPVGain2`.
fn spans(title: &str) -> Vec<Range<usize>> {
    let letters: Vec<(usize, char)> = title.char_indices().collect();
    let letter = |index: usize| letters.get(index).map_or(' ', |&(_, letter)| letter);
    let is_accent = unicode_normalization::char::is_combining_mark;
    let mut spans: Vec<Range<usize>> = Vec::new();
    for (index, &(start, own)) in letters.iter().enumerate() {
        if !own.is_alphanumeric() && !is_accent(own) && !SIGNS.contains(own) {
            continue;
        }
        let before = letter(index.wrapping_sub(1));
        // The Y of `DALYs` starts no word, but the G of `NPVGain` does.
        let starts_word = letter(index + 1).is_lowercase() && letter(index + 2).is_lowercase();
        let is_break = SIGNS.contains(own)
            || SIGNS.contains(before)
            || own.is_numeric() != before.is_numeric()
            || (own.is_uppercase() && (before.is_lowercase() || starts_word));
        let end = start + own.len_utf8();
        match spans.last_mut() {
            Some(last) if last.end == start && !is_break => last.end = end,
            _ => spans.push(start..end),
        }
    }
    spans
}

/// A title's words, folded.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Words(pub Vec<String>);

impl Words {
    pub fn of(title: &str) -> Self {
        let word = |span: Range<usize>| {
            let word = fold(&title[span.clone()]);
            // Keyboards have the degree sign, and not the raised o of `Nº`.
            let is_numero = word == "n" && title[span.end..].starts_with('°');
            if is_numero { "no".to_owned() } else { word }
        };
        Self(Vec::from_iter(spans(title).into_iter().map(word)))
    }

    /// Whether a word, or two neighbours run together, is in the vocabulary.
    pub fn has(&self, vocabulary: Vocabulary) -> bool {
        let mut pairs = self.0.windows(2);
        self.0.iter().any(|word| vocabulary.has(word))
            || pairs.any(|pair| vocabulary.has_exactly(&pair.concat()))
    }

    /// Whether the last word, numbers aside, is in the vocabulary. It says what the column is.
    pub fn ends_in(&self, vocabulary: Vocabulary) -> bool {
        let last = self.0.iter().rfind(|word| !is_number(word));
        last.is_some_and(|word| vocabulary.has(word)) || self.is(vocabulary)
    }

    /// Whether all the words, run together, are in the vocabulary.
    pub fn is(&self, vocabulary: Vocabulary) -> bool {
        vocabulary.has_exactly(&self.0.concat())
    }

    pub fn are_all_in(&self, vocabulary: Vocabulary) -> bool {
        self.0.iter().all(|word| vocabulary.has(word))
    }
}

pub fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Folded words parted by spaces. `sav*` stands for any ending, and `*kosten` for any beginning.
#[derive(Clone, Copy)]
pub struct Vocabulary(pub &'static str);

impl Vocabulary {
    pub fn has(self, word: &str) -> bool {
        self.0.split_ascii_whitespace().any(|entry| {
            match (entry.strip_prefix('*'), entry.strip_suffix('*')) {
                (Some(ending), _) => word.ends_with(ending),
                (_, Some(beginning)) => word.starts_with(beginning),
                _ => word == entry,
            }
        })
    }

    fn has_exactly(self, word: &str) -> bool {
        let mut entries = self.0.split_ascii_whitespace();
        entries.any(|entry| entry.trim_matches('*') == word)
    }
}

/// Words that say nothing but a currency or a scale.
pub const MONEY: Vocabulary = Vocabulary(
    "$ € £ ¥ usd eur gbp chf cad aud nzd inr pln czk sek nok dkk brl mxn zar jpy cny euro euros \
     dollar dollars pounds k m mn mm bn mio keur meur kusd musd teur thousand thousands million \
     millions lakh lakhs crore crores",
);

/// Words that name a cost wherever they stand.
pub const COST: Vocabulary = Vocabulary(
    "cost costs capex price prices invest investment* outlay* spend spending expense* \
     expenditure* requested *kosten kost *preis investition* cout couts prix investissement* \
     depense* coste costes costo costos precio inversion custo custos preco investiment* costi \
     prezzo spesa prijs investering* *kostnad kostnader omkostning* pris koszt* cena naklad* \
     kustannu* hinta koltseg* maliyet стоимость затраты цена κοστος",
);

/// Words that name the cost where nothing else does.
pub const SUM_OF_MONEY: Vocabulary = Vocabulary(
    "budget* amount funding funds fund capital request ask grant estimate allocation outflow quote \
     bid betrag *summe montant importe monto presupuesto orcamento importo bedrag begroting belopp \
     kwota budzet rozpocet бюджет",
);

pub fn without_unit(title: &str) -> &str {
    match title.rfind(['(', '[']) {
        Some(at) if at > 0 && title.ends_with([')', ']']) => title[..at].trim_end(),
        _ => title,
    }
}

/// Which of a quantity's two or three columns a title names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Point {
    Lower,
    Upper,
    /// The best case, or P10: the lower bound of a cost, but perhaps the upper one of a benefit.
    OneEnd,
    OtherEnd,
    Likely,
    /// A standard deviation.
    Deviation,
}

/// `Likely` comes first, since a best guess is no best case.
const POINTS: [(Point, Vocabulary); 6] = [
    (
        Point::Likely,
        Vocabulary(
            "mostlikely likely bestestimate bestguess mostprobable probable expected mode mid \
             middle median mean avg average base basecase baseline nominal central realistic \
             typical ml p50 wahrscheinlich* realistisch* realiste masprobable realista probabile",
        ),
    ),
    (
        Point::Lower,
        Vocabulary(
            "lo min low lower lowest minimum lowerbound lowcase lb minimal minimale minimo \
             minima untergrenze niedrig bas basse bajo laag",
        ),
    ),
    (
        Point::Upper,
        Vocabulary(
            "hi max high upper highest maximum upperbound highcase ub maximal maximale maximo \
             maxima massimo maks obergrenze hoch haut haute alto hoog",
        ),
    ),
    (
        Point::OneEnd,
        Vocabulary("best bestcase optimist* opt ottimist* otimist* optymist* p5 p05 p10 p20 p25"),
    ),
    (
        Point::OtherEnd,
        Vocabulary("worst worstcase pessimist* pess pesimist* pesymist* p75 p80 p90 p95"),
    ),
    (
        Point::Deviation,
        Vocabulary(
            "sd stdev stddev stddeviation standarddeviation standardabweichung ecarttype std sigma",
        ),
    ),
];

/// A title such as `cost_lo`, `Max cost (EUR)` or `Pessimistic`.
#[derive(Clone, Debug, PartialEq)]
pub struct Bound {
    /// The rest of the title, which names the quantity. It may be empty.
    pub stem: String,
    pub point: Point,
    /// What names the point, folded and run together: `lo`, `bestcase` or `p10`.
    pub word: String,
}

impl Bound {
    /// 10 for `cost_P10`.
    pub fn percentile(&self) -> Option<u8> {
        percentile(&self.word)
    }

    /// Each way to read `title` as a bound: `max_speed_lo` has two.
    pub fn readings(title: &str) -> Vec<Self> {
        let mut readings = Self::readings_in(without_unit(title));
        if without_unit(title) != title {
            readings.extend(Self::readings_in(title));
        }
        readings
    }

    fn readings_in(title: &str) -> Vec<Self> {
        let spans = spans(title);
        let words = Words::of(title).0;
        let mut readings = Vec::new();
        let mut end = words.len();
        while end > 0 {
            let Some((start, point)) = point_ending_at(&words[..end]) else {
                end -= 1;
                continue;
            };
            let stem = joined(&title[..spans[start].start], &title[spans[end - 1].end..]);
            // In the middle of `votes_low_income`, the word bounds nothing.
            let ends_title = words[end..].iter().all(|word| is_filler(word));
            if start == 0 || ends_title || Words::of(&stem).has(COST) {
                readings.push(Self {
                    stem,
                    point,
                    word: words[start..end].concat(),
                });
            }
            end = start;
        }
        readings
    }
}

fn percentile(word: &str) -> Option<u8> {
    word.strip_prefix('p')?.parse().ok()
}

/// A rarer percentile, such as P15 or P99. Alone, such a title is more often a project's id.
fn rare_end(phrase: &str) -> Option<Point> {
    match percentile(phrase).filter(|own| own % 5 == 0 || [1, 99].contains(own))? {
        1..=49 => Some(Point::OneEnd),
        51..=99 => Some(Point::OtherEnd),
        _ => None,
    }
}

/// The last two words, or the last one, as a point, with the place where it starts.
fn point_ending_at(words: &[String]) -> Option<(usize, Point)> {
    let last = words.len() - 1;
    let pair = last.checked_sub(1).and_then(|start| {
        let phrase = words[start..].concat();
        let usual = POINTS.iter().find(|(_, own)| own.has_exactly(&phrase));
        let rare = || rare_end(&phrase).filter(|_| start > 0);
        Some((start, usual.map(|&(point, _)| point).or_else(rare)?))
    });
    pair.or_else(|| {
        let (point, _) = POINTS.iter().find(|(_, own)| own.has(&words[last]))?;
        Some((last, *point))
    })
}

/// What is left of a title when a word is cut out of it.
fn joined(before: &str, after: &str) -> String {
    let is_joint = |c: char| c.is_whitespace() || "_-.:,/".contains(c);
    let before = before.trim_end_matches(is_joint);
    let after = after.trim_start_matches(is_joint);
    let opened = before.strip_suffix(['(', '[']);
    let whole = match (opened, after.strip_prefix([')', ']'])) {
        (Some(before), Some(after)) => format!("{} {}", before.trim_end(), after.trim_start()),
        (Some(_), None) | (None, Some(_)) => format!("{before}{after}"),
        (None, None) => format!("{before} {after}"),
    };
    whole.trim_matches(is_joint).to_owned()
}

fn is_filler(word: &str) -> bool {
    Vocabulary("estimate estimated est scenario case").has(word) || MONEY.has(word)
}

/// What the titles of one quantity's columns share: `Cost estimate (EUR)` and `cost` are alike.
pub fn quantity_key(stem: &str) -> String {
    let mut words = Words::of(without_unit(stem)).0;
    // A single letter may be all of a name.
    let is_letter = |word: &str| word.len() == 1 && word != "$";
    words.retain(|word| !is_filler(word) || is_letter(word));
    words.concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_found_however_they_are_joined() {
        let cases = [
            ("NPVGain2", "npv gain 2"),
            ("DALYs averted", "dalys averted"),
            ("projectID", "project id"),
            ("N° projet", "no projet"),
            ("Cou\u{302}t_total (k€)", "cout total k €"),
        ];
        for (title, words) in cases {
            assert_eq!(Words::of(title).0.join(" "), words);
        }
    }

    #[test]
    fn a_bound_is_found_in_each_spelling() {
        let cases = [
            ("cost_lo", "cost", Point::Lower),
            ("Max cost (EUR)", "cost", Point::Upper),
            ("Cost (high)", "Cost", Point::Upper),
            ("CostMin", "Cost", Point::Lower),
            ("cost_p90_usd", "cost usd", Point::OtherEnd),
            ("Best-case capex", "capex", Point::OneEnd),
            ("Best estimate", "", Point::Likely),
            ("Most Likely ($)", "", Point::Likely),
        ];
        for (title, stem, point) in cases {
            let bound = &Bound::readings(title)[0];
            assert_eq!((bound.stem.as_str(), bound.point), (stem, point));
        }
        assert_eq!(Bound::readings("votes_low_income"), []);
    }
}
