//! One figure under each assumption that the paper leaves open: the address range, and the reading of GR2.

use super::scene::Scene;
use crate::chart::{Chart, Panel};
use crate::general::figures::{Drawn, Sketch};
use crate::paper::benchmark::{self, FIXED};
use crate::paper::reading::Reading;
use crate::paper::study::Study;

pub struct Variants {
    /// The main one first.
    drawn: Vec<Variant>,
    /// What the experiment would need, if nothing is drawn.
    need: &'static str,
}

struct Variant {
    range: Option<Range>,
    reading: Reading,
    chart: Chart,
    caption: String,
}

/// A benchmark's addresses, in words.
#[derive(Clone, Copy, PartialEq)]
pub struct Range {
    name: &'static str,
    /// For a chart, which may be seen without its caption.
    pub heading: &'static str,
    /// For the name of a file.
    suffix: &'static str,
    sentence: &'static str,
}

impl Range {
    pub fn of(view: &Study) -> Option<Self> {
        Some(if benchmark::range(view.set)? == FIXED {
            Self {
                name: "Fixed range",
                heading: "Fixed range: random addresses below 3000",
                suffix: "-range-3000",
                sentence: "The paper gives no address range; here addresses are drawn at random below 3000.",
            }
        } else {
            Self {
                name: "Growing range",
                heading: "Growing range: n random addresses below 10n",
                suffix: "-range-10n",
                sentence: "The paper gives no address range; here the addresses of n registers are drawn at \
                    random below 10n.",
            }
        })
    }
}

impl Variants {
    /// Draws on each view. The other reading gets a variant only where it changes the chart.
    pub fn new(views: &[&Study], draw: impl Fn(&Scene) -> Drawn) -> Self {
        let (mut drawn, mut need) = (Vec::<Variant>::new(), None);
        for &study in views {
            let ran =
                |reading| ["hr", "gr2"].iter().any(|rule| study.rule(rule, reading).is_some());
            let readings =
                Reading::BOTH.into_iter().filter(|&it| it == study.main_reading() || ran(it));
            let first = drawn.len();
            for reading in readings {
                match draw(&Scene { study, reading }) {
                    Ok((chart, _)) if drawn[first..].iter().any(|it| it.chart == chart) => {}
                    Ok((chart, caption)) => {
                        drawn.push(Variant { range: Range::of(study), reading, chart, caption });
                    }
                    Err(lack) => need = need.or(Some(lack)),
                }
            }
        }
        Self { drawn, need: need.unwrap_or_default() }
    }

    /// A figure that shows no benchmark.
    pub fn single(drawn: Drawn) -> Self {
        let need = drawn.as_ref().err().copied().unwrap_or_default();
        let only =
            |(chart, caption)| Variant { range: None, reading: Reading::Inside, chart, caption };
        Self { drawn: drawn.into_iter().map(only).collect(), need }
    }

    /// Gives each panel the scales of the panel in its place in every other variant.
    pub fn on_one_scale(mut self) -> Self {
        let mut panels = Vec::from_iter(self.drawn.iter_mut().map(|it| it.chart.panels.iter_mut()));
        while panels.iter().any(|rest| rest.len() > 0) {
            Panel::share_scales(panels.iter_mut().filter_map(Iterator::next));
        }
        self
    }

    /// The main figure under `name`, followed by its variants.
    pub fn into_figures(self, name: &str, title: &str, number: Option<u32>) -> Vec<Sketch> {
        let Some(main) = self.drawn.first().map(|it| (it.range, it.reading)) else {
            return vec![Sketch {
                number,
                ..Sketch::new(name.into(), title.into(), Err(self.need))
            }];
        };
        let (count, readings) =
            (self.drawn.len(), self.drawn.iter().any(|it| it.reading != main.1));
        let figure = |Variant { range, reading, mut chart, caption }: Variant| {
            let mut own = name.to_owned();
            own.extend(range.filter(|_| range != main.0).map(|range| range.suffix));
            own.extend((reading != main.1).then(|| format!("-{}", reading.name())));
            let reading = readings.then_some(reading);
            let words = [
                range.map(|it| it.name.into()),
                reading.map(|it| format!("{} reading", it.name())),
            ];
            let words = Vec::from_iter(words.into_iter().flatten()).join(", ");
            let said =
                [range.map(|it| it.heading.into()), reading.map(|it| heading(it).to_owned())];
            let said = Vec::from_iter(said.into_iter().flatten()).join("; ");
            chart.heading = format!("{}\n{said}", chart.heading);
            let sentences =
                [Some(caption.trim_end()), range.map(|it| it.sentence), reading.map(sentence)];
            let caption = Vec::from_iter(sentences.into_iter().flatten()).join(" ");
            Sketch {
                number,
                variant_of: (own != name).then(|| name.into()),
                assumption: (count > 1).then_some(words),
                ..Sketch::new(own, title.into(), Ok((chart, caption)))
            }
        };
        self.drawn.into_iter().map(figure).collect()
    }
}

fn heading(reading: Reading) -> &'static str {
    match reading {
        Reading::Inside => "the rule GR2 as we read the paper",
        Reading::Overflow => "the rule GR2 in its other reading",
    }
}

fn sentence(reading: Reading) -> &'static str {
    match reading {
        Reading::Inside => {
            "The paper's GR2, on which HR builds, can be read in two ways. In this “inside” reading, which \
             we prefer, a full frame is cut at the largest gap inside it."
        }
        Reading::Overflow => {
            "The paper's GR2, on which HR builds, can be read in two ways. In this “overflow” reading, a full \
             frame may also be cut at the gap to the register that did not fit."
        }
    }
}
