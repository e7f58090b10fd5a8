//! The counts of a run, for people.

use ah_core::{Algorithm, Cap};
use ah_instances::Instance;
use ah_job::{Intake, Job, Method, Proof, Strategy, Tally};

use crate::{
    guarantee,
    input::{About, Group},
    plan::Plan,
    text::{self, labelled, printable},
};

/// An instance that has been packed, or one of its groups.
pub(super) struct Packed {
    pub name: Option<String>,
    pub group: Group,
    pub intake: Intake,
    pub tally: Tally,
    pub bins: u64,
    pub lower_bound: u64,
    pub proof: Option<Proof>,
    pub diverted: u64,
    /// How many items the packer was told to expect.
    pub expected: Option<u64>,
}

impl Packed {
    pub fn new(
        (instance, group): (&Instance, Group),
        job: &Job,
        tally: Tally,
        bins: u64,
        proof: Option<Proof>,
    ) -> Self {
        let (name, intake) = (instance.name.clone(), job.intake.clone());
        let lower_bound = tally.lower_bound(job, proof.as_ref());
        Self { name, group, intake, tally, bins, lower_bound, proof, diverted: 0, expected: None }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Summary<'a> {
    pub all: &'a [Packed],
    pub method: &'a Method,
    pub about: &'a About,
    /// Whether the input is a file with all the items, which an offline algorithm could pack.
    pub is_whole: bool,
}

type Line = (&'static str, String);

impl Summary<'_> {
    pub fn sum(self, count: impl Fn(&Packed) -> u64) -> u64 {
        self.all.iter().map(count).sum()
    }

    pub fn each(self) -> Option<&'static str> {
        guarantee::each(self.all.len(), self.about.is_grouped)
    }

    pub fn for_people(self) -> String {
        let Self { all, method, about, .. } = self;
        let head = [("algorithm", algorithm(method)), ("input", input(all, about))];
        let lines = head.into_iter().chain(columns(about).map(|columns| ("columns", columns)));
        let guarantee = ("guarantee", guarantee::statement(method, self.each()));
        labelled(lines.chain(self.counts()).chain([guarantee]).chain(self.advice()))
            + &self.groups()
    }

    /// The plan, and the totals after it.
    pub fn with_plan(self, plan: &Plan) -> String {
        let head = [("algorithm", algorithm(self.method)), ("capacity", plan.stock.clone())];
        let lines = head.into_iter().chain(self.counts()).chain(plan.totals()).chain(self.advice());
        format!("{}Totals\n{}{}", plan.patterns_as_text(), labelled(lines), self.groups())
    }

    fn counts(self) -> impl Iterator<Item = Line> {
        let (bins, bound) = (self.sum(|it| it.bins), self.sum(|it| it.lower_bound));
        let (skipped, diverted) = (self.sum(|it| it.tally.skipped()), self.sum(|it| it.diverted));
        let load = |it: &Packed| (it.tally.total().estimate() / it.intake.capacity()).to_f64();
        let load: f64 = self.all.iter().map(load).sum();
        let verdict = match bound {
            _ if bins == bound && self.method.strategy() == Strategy::Fewest => {
                " (the packing is optimal)".into()
            }
            0 => String::new(),
            _ => format!(" (the bins are {} above it)", crate::compare::excess(bins, bound)),
        };
        let (parts, count) =
            (if self.about.is_grouped { "groups" } else { "instances" }, self.all.len());
        let guard = self.method.setup().guard();
        let lines = [
            (count != 1 || self.about.is_grouped).then(|| (parts, count.to_string())),
            Some(("items", self.sum(|it| it.tally.items()).to_string())),
            (skipped > 0).then(|| ("skipped", skipped.to_string())),
            guard.map(|_| ("diverted", format!("{diverted} items to Advanced Harmonic"))),
            Some(("bins", bins.to_string())),
            Some(("lower bound", format!("{bound}{verdict}"))),
            (bins > 0).then(|| ("fill", format!("{:.1}%", 100.0 * load / bins as f64))),
        ];
        lines.into_iter().flatten()
    }

    /// What to run for fewer bins.
    fn advice(self) -> impl Iterator<Item = Line> {
        let (bins, bound) = (self.sum(|it| it.bins), self.sum(|it| it.lower_bound));
        let is_above_by = |one_in: u64| bins > bound.saturating_add((bound / one_in).max(1));
        let (strategy, is_capped) =
            (self.method.strategy(), self.method.setup().open_bins().is_some());
        let notes = [
            (
                self.is_whole && !is_capped && strategy != Strategy::Fewest && is_above_by(20),
                "with all items at hand, --algorithm fewest searches for the fewest bins, and proves a closer bound",
            ),
            (
                strategy == Algorithm::AdvancedHarmonic.into() && is_above_by(10),
                "Advanced Harmonic is built for the worst case; on ordinary input --algorithm adaptive --guard takes fewer bins",
            ),
            (
                strategy == Strategy::Fewest && bins > bound,
                "this may still be the best packing; --time searches for longer",
            ),
        ];
        notes.into_iter().filter(|note| note.0).map(|note| ("note", note.1.into()))
    }

    /// A table of the groups, if there are any.
    fn groups(self) -> String {
        let row = |it: &Packed| {
            let counts = [it.tally.items(), it.bins, it.lower_bound].map(|count| count.to_string());
            [it.group.to_string()].into_iter().chain(counts).chain([String::new()]).collect()
        };
        let titles = ["group", "items", "bins", "lower bound", ""].map(String::from).into();
        let table = || {
            text::columns(&Vec::from_iter([titles].into_iter().chain(self.all.iter().map(row))), 1)
        };
        if self.about.is_grouped { format!("\n{}", table()) } else { String::new() }
    }
}

fn algorithm(method: &Method) -> String {
    let (mut text, setup) = (guarantee::name(method), method.setup());
    text.extend(method.parameters_name().map(|name| format!(", parameters {}", printable(name))));
    text.extend(
        setup.guard().map(|guard| format!(", fill {}, slack {}", guard.fill(), guard.slack())),
    );
    let cap = |&cap: &Cap| Some(format!(", at most {} {}", setup.cap(cap)?, cap.counts()));
    text.extend(Cap::ALL.iter().filter_map(cap));
    text
}

fn input(all: &[Packed], about: &About) -> String {
    let shown = |value: &_| about.shown(value);
    let capacity = text::common_capacity(all.iter().map(|it| it.intake.stated()), shown);
    let padding =
        text::padding(about.padding.gap().map(shown), about.padding.multiple().map(shown));
    format!("{}, capacity {capacity}{padding}", about.format)
}

fn columns(about: &About) -> Option<String> {
    let title = |at| {
        about
            .name(at)
            .map_or(format!("column {}", at + 1), |name| format!("\"{:.60}\"", printable(name)))
    };
    let mut text = format!("sizes from {}", title(about.size_column?));
    text.extend(about.quantity_column.map(|at| format!(", quantities from {}", title(at))));
    Some(text)
}
