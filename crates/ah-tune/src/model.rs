//! A design and its scenarios in floating point. It only proposes; the prover decides.

use ah_certificate::Certificate;

use crate::{
    class::Class,
    design::Design,
    reserves::Reserve,
    scenario::{Ending, Scenario},
    settings::Tuner,
};

/// A bin that leaves less room than this is taken to land on its capacity, and so not to fit.
pub(crate) const GAP: f64 = 1e-13;

#[derive(Clone, Debug)]
pub(crate) struct Model {
    /// From the tiny class up.
    pub classes: Vec<Class>,
    pub reserves: Vec<Reserve>,
    /// The reserve scenarios come last, from `first_box` on.
    pub scenarios: Vec<Scenario>,
    first_box: usize,
    /// The least that sand weighs per unit of size: 1/f under the guard with fill f, and otherwise 0.
    pub least_density: f64,
    /// The threshold and the extra of each of the guard's credits.
    pub credits: Vec<(f64, f64)>,
}

/// What an item counts as in a scenario.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Role {
    /// An item of the class with this index. It weighs u if that is the threshold class.
    Class(usize),
    /// An item of the threshold class above 1 − a.
    V,
    /// An item of the settled reserve class with this index.
    Reserve(usize),
    /// Any other huge item below a.
    W,
    /// An item of the guarded heuristic that earns the credit with this index.
    Credited(usize),
}

/// The contents of a bin, apart from its *sand*: the tiny items that fill the rest.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Pattern {
    pub huge: bool,
    /// Sorted, with an entry for each copy.
    pub items: Vec<Role>,
}

/// A [`Pattern`] by the sizes of its items, so that it keeps its meaning when the classes change.
#[derive(Clone, Debug)]
pub(crate) struct Contents {
    huge: bool,
    /// The algorithm's items are just above these.
    sizes: Vec<f64>,
    credited: Vec<Role>,
}

impl Model {
    pub fn new(tuner: &Tuner, design: &Design, certificate: &Certificate) -> Self {
        let has_reserves = !design.reserves.is_empty();
        let scenarios = certificate.all_scenarios().map(|row| Scenario::new(row, has_reserves));
        Self {
            classes: design.classes.iter().map(|class| Class::new(tuner, class)).collect(),
            reserves: design.reserves.iter().map(Reserve::new).collect(),
            scenarios: scenarios.collect(),
            first_box: certificate.scenarios.len(),
            least_density: certificate.fill.as_ref().map_or(0.0, |fill| 1.0 / fill.to_f64()),
            credits: certificate
                .credits
                .iter()
                .map(|c| (c.above.to_f64(), c.extra.to_f64()))
                .collect(),
        }
    }

    /// The largest bound of a scenario.
    pub fn ratio(&self) -> f64 {
        self.scenarios.iter().map(|scenario| scenario.bound).fold(0.0, f64::max)
    }

    /// The scenarios that are no reserve scenarios: one list, or one for each counter that may be low.
    pub fn partitions(&self) -> impl Iterator<Item = &[Scenario]> {
        self.scenarios[..self.first_box].chunk_by(|a, b| a.low == b.low)
    }

    /// The index of a scenario that holds this ending.
    pub fn scenario_at(&self, Ending { x, s, low }: Ending) -> usize {
        let holds = |at: &usize| {
            let own = &self.scenarios[*at];
            own.low == low && (own.x..own.y).contains(&x) && (own.s..own.t).contains(&s)
        };
        let is_before = |own: &Scenario| (own.low, own.x) <= (low, x);
        let plain = self.scenarios[..self.first_box].partition_point(is_before).saturating_sub(1);
        let mut candidates = [plain].into_iter().chain(self.first_box..self.scenarios.len());
        candidates.find(holds).unwrap_or(plain)
    }

    /// The reserve classes whose items all have one weight.
    pub fn settled(&self, scenario: &Scenario) -> &[Reserve] {
        &self.reserves[..self.reserves.partition_point(|class| class.is_settled(scenario))]
    }

    /// What the items of a bin stay below, if it has a `huge` item of size at least a or not.
    pub fn capacity(&self, huge: bool, scenario: &Scenario) -> f64 {
        let room = self.settled(scenario).last().map_or(0.5, |class| class.room);
        if huge { room.min(scenario.y) } else { 1.0 }
    }

    /// The class of an item just above `size`.
    pub fn class_at(&self, size: f64) -> usize {
        self.classes.partition_point(|class| class.lower <= size).saturating_sub(1)
    }

    /// The threshold class, if it is large.
    pub fn threshold(&self, scenario: &Scenario) -> Option<usize> {
        scenario.has_threshold.then(|| self.class_at(scenario.x))
    }

    pub fn density(&self, scenario: &Scenario) -> f64 {
        self.classes[0].weight(scenario).max(self.least_density)
    }

    /// The infimum of the sizes of such items.
    pub fn size(&self, role: Role, scenario: &Scenario) -> f64 {
        match role {
            Role::Class(class) => self.classes[class].lower,
            Role::V => scenario.x,
            Role::Reserve(class) => self.reserves[class].lower,
            Role::W => self.settled(scenario).last().map_or(0.5, |class| class.upper),
            Role::Credited(credit) => self.credits[credit].0,
        }
    }

    /// The weight of an item just above a credit's threshold.
    pub fn credited_weight(&self, credit: usize) -> f64 {
        let (above, extra) = self.credits[credit];
        above * self.least_density + extra
    }

    /// The room that a pattern leaves for sand.
    pub fn sand(&self, pattern: &Pattern, scenario: &Scenario) -> f64 {
        self.capacity(pattern.huge, scenario)
            - pattern.items.iter().map(|&role| self.size(role, scenario)).sum::<f64>()
    }

    /// The pattern by the sizes of its items.
    pub fn contents(&self, pattern: &Pattern, scenario: &Scenario) -> Contents {
        let (credited, own): (Vec<_>, Vec<_>) =
            pattern.items.iter().partition(|role| matches!(role, Role::Credited(_)));
        let sizes = own.into_iter().map(|role| self.size(role, scenario)).collect();
        Contents { huge: pattern.huge, sizes, credited }
    }

    /// The pattern of these contents, if they fit.
    pub fn pattern(&self, contents: &Contents, scenario: &Scenario) -> Option<Pattern> {
        let Contents { huge, ref sizes, ref credited } = *contents;
        let role = |&size: &f64| match self.class_at(size) {
            _ if size >= 0.5 => {
                let own = self.settled(scenario).iter().position(|class| size < class.upper);
                Some(own.map_or(Role::W, Role::Reserve))
            }
            class if !huge && size >= scenario.x && self.threshold(scenario) == Some(class) => {
                Some(Role::V)
            }
            class => (class > 0).then_some(Role::Class(class)),
        };
        let mut pattern = Pattern {
            huge,
            items: sizes.iter().filter_map(role).chain(credited.iter().copied()).collect(),
        };
        pattern.items.sort_unstable();
        (self.sand(&pattern, scenario) > GAP).then_some(pattern)
    }
}
