//! The limit on the checker's work. Nothing here can turn a refusal into a pass.

use ah_core::Fraction;
use dashu_base::BitTest;

use super::verdict::Flaw;
use crate::Certificate;

/// The work that [`check`](crate::check()) allows. A unit is a search step, or the weight of one
/// container type in one scenario. Long numbers count more.
pub const WORK_LIMIT: u64 = 100_000_000;

pub(super) struct Work {
    limit: u64,
    spent: u64,
}

impl Work {
    pub fn new(limit: u64) -> Self {
        Self { limit, spent: 0 }
    }

    /// The units for an operation on numbers of this many machine words.
    pub fn cost(words: usize) -> u64 {
        (words as u64 / 16).saturating_pow(2) + 1
    }

    pub fn spend(&mut self, units: u64) -> Result<(), Flaw> {
        self.spent = self.spent.saturating_add(units);
        if self.spent <= self.limit { Ok(()) } else { Err(Flaw::WorkLimit(self.limit)) }
    }

    /// Pays in advance for weighing every class in every scenario, so that too much is refused at once.
    pub fn reserve_for_weights(&mut self, certificate: &Certificate) -> Result<(), Flaw> {
        let bits = |number: &Fraction| {
            number.as_rbig().numerator().bit_len() + number.as_rbig().denominator().bit_len()
        };
        let (tiny, scenarios) = (&certificate.parameters.tiny, certificate.all_scenarios());
        let count = scenarios.clone().count() as u64;
        let values = scenarios.flat_map(|row| {
            let optional = [&row.s, &row.t, &row.z, &row.u, &row.v].into_iter().flatten();
            let pairs =
                [&row.answering, &row.prices].into_iter().flatten().flat_map(|p| [&p.0, &p.1]);
            [&row.x, &row.y, &row.w, &row.bound].into_iter().chain(optional).chain(pairs)
        });
        let credits = certificate.credits.iter().flat_map(|c| [&c.above, &c.extra]);
        let longest = values.chain(&certificate.fill).chain(credits).map(bits).max().unwrap_or(0);
        let tiny_types = || tiny.modes().flat_map(|mode| mode.containers);
        let tiny_bits = tiny_types().map(|c| bits(&c.volume) + bits(&c.share)).sum::<usize>()
            + bits(&tiny.upper);
        let classes = certificate.parameters.classes.iter().map(|class| {
            let types = || class.modes().flat_map(|mode| mode.containers);
            let shares: usize = types().map(|c| bits(&c.share)).sum();
            (types().count(), shares + bits(&class.lower) + bits(&class.upper))
        });
        let reserves = certificate.parameters.reserves.iter();
        let reserves = reserves.map(|c| (1, bits(&c.lower) + bits(&c.upper) + bits(&c.share)));
        // The test of the cover compares each scenario with each reserve scenario.
        let cover = (certificate.reserve_scenarios.len(), 0);
        for (types, own_bits) in
            classes.chain(reserves).chain([cover]).chain([(tiny_types().count(), 0)])
        {
            let each =
                Self::cost((own_bits + tiny_bits + longest) / 64).saturating_mul(types as u64);
            self.spend(each.saturating_mul(count + 1))?;
        }
        Ok(())
    }
}
