//! A certificate as Coq source. Coq checks all of it, so a slip here cannot prove a false ratio.

use std::path::Path;

use ah_certificate::{Certificate, ScenarioProof, check};
use ah_core::{
    Fraction,
    parameters::{ClassSpec, Mode, ReserveSpec, TinySpec},
};
use anyhow::{Context, Result};

use crate::workspace::{read, root};

/// The decimal places of the ratio that Coq proves.
const PLACES: u8 = 7;

/// A certificate, and the constant that Coq is to prove for it.
#[derive(Clone)]
pub struct Instance {
    /// Its module's name, without a folder.
    pub name: String,
    /// Its file, for messages.
    pub place: String,
    pub certificate: Certificate,
    pub constant: Fraction,
}

impl Instance {
    /// Reads a certificate. The Rust checker runs first, for its Ψ and its more telling refusals.
    pub fn read(path: &Path, name: String) -> Result<Self> {
        let place = path.strip_prefix(root()).unwrap_or(path).display().to_string();
        let certificate: Certificate = read(path)?.parse().context(place.clone())?;
        let constant = check(&certificate).context(place.clone())?.additive_constant.ceil();
        Ok(Self { name, place, certificate, constant })
    }

    pub fn module(&self) -> String {
        format!("data/{}", self.name)
    }

    pub fn has_reserves(&self) -> bool {
        !self.certificate.parameters.reserves.is_empty()
    }

    /// One step in the last place of the ratio.
    pub fn step() -> Fraction {
        Fraction::ONE / Fraction::from(10_u64.pow(PLACES.into()))
    }

    /// The next decimal above the claim. The checker rounds, so it cannot show the claim itself.
    fn ratio(&self) -> Fraction {
        ((&self.certificate.claim / Self::step()).floor() + Fraction::ONE) * Self::step()
    }

    /// Enough binary digits that the rounding errors of a whole bin stay between claim and ratio.
    fn bits(&self) -> u32 {
        let parameters = &self.certificate.parameters;
        let listed = parameters.classes.iter().flat_map(ClassSpec::modes);
        let listed = listed.map(|mode| mode.containers.len()).max();
        let tiny = parameters.tiny.modes().map(|mode| mode.containers.len()).max();
        let types = listed.unwrap_or(0) + tiny.unwrap_or(0);
        let error_per_item = Fraction::from(4 * types as u64 + 64);
        let gap = self.ratio() - &self.certificate.claim;
        let (mut bits, mut room) = (0, gap * &parameters.tiny.upper / error_per_item);
        while room < Fraction::ONE {
            (bits, room) = (bits + 1, &room + &room);
        }
        bits
    }

    pub fn summary(&self) -> String {
        let (ratio, constant) = (self.ratio().decimal_up(PLACES), &self.constant);
        let guard = self.certificate.fill.as_ref().map(|fill| {
            format!(", and any heuristic under the guard with fill {fill} at most K + 256 more")
        });
        format!(
            "{}: proved in Coq. Advanced Harmonic uses at most {ratio} · OPT + {constant} bins{}.",
            self.place,
            guard.unwrap_or_default()
        )
    }

    /// The data, and then its theorems. No text of the certificate gets in, only numbers.
    pub fn source(&self) -> Result<String> {
        let mut source = format!(
            "From AH Require Import Checked.\n\n{}\n\
             Local Notation ratio := {} (only parsing).\n\
             Local Notation constant := {} (only parsing).\n\
             Definition bits := {}%positive.\n\n{}",
            data(&self.certificate),
            self.ratio().decimal_up(PLACES),
            self.constant,
            self.bits(),
            read(&root().join("formal/Instance.v.in"))?
        );
        if !self.has_reserves() {
            source += &format!("\n{}", read(&root().join("formal/GuardedInstance.v.in"))?);
        }
        Ok(source)
    }
}

fn data(certificate: &Certificate) -> String {
    let Certificate { fill, credits, parameters, scenarios, reserve_scenarios, .. } = certificate;
    let modes = parameters.classes.iter().flat_map(listed_modes);
    let modes = list(modes.chain(tiny_modes(&parameters.tiny)), "\n  ");
    let reserves = list(parameters.reserves.iter().map(reserve), "\n  ");
    let rate = number(&fill.as_ref().map_or(Fraction::ZERO, |fill| Fraction::ONE / fill));
    let extras = list(credits.iter().map(|credit| pair(&credit.above, &credit.extra)), " ");
    let scenarios = list(scenarios.iter().map(scenario), "\n  ");
    // Coq's test of the cover makes one pass, so it needs them by rising s.
    let mut reserve_scenarios = Vec::from_iter(reserve_scenarios);
    reserve_scenarios.sort_by_key(|row| &row.s);
    let reserve_scenarios = list(reserve_scenarios.into_iter().map(scenario), "\n  ");
    format!(
        "Definition modes : list mode :=\n {modes}.\n\n\
         Definition reserves : list reserve :=\n {reserves}.\n\n\
         Definition scenarios : list scenario :=\n {scenarios}.\n\n\
         Definition reserve_scenarios : list scenario :=\n {reserve_scenarios}.\n\n\
         Definition data := Build_certificate (Build_parameters modes reserves)\n  \
         (Build_credits {rate} {extras}) scenarios reserve_scenarios."
    )
}

fn listed_modes(class: &ClassSpec) -> Vec<String> {
    modes([&class.lower, &class.upper], class.modes().collect(), |types| {
        if class.is_large() {
            let paired = types.iter().find(|c| c.items == 2);
            return format!("LargePlan {}", number(paired.map_or(&Fraction::ZERO, |c| &c.share)));
        }
        let types = types.iter().map(|c| format!("({}%positive, {})", c.items, number(&c.share)));
        format!("SmallPlan {}", list(types, " "))
    })
}

fn tiny_modes(tiny: &TinySpec) -> Vec<String> {
    modes([&Fraction::ZERO, &tiny.upper], tiny.modes().collect(), |types| {
        format!("TinyPlan {}", list(types.iter().map(|c| pair(&c.volume, &c.share)), " "))
    })
}

/// The only mode of the class with these ends, or its plain and its answering one.
fn modes<C>(
    ends: [&Fraction; 2],
    modes: Vec<Mode<'_, C>>,
    plan: impl Fn(&[C]) -> String,
) -> Vec<String> {
    let ends = ends.map(number).join(" ");
    let write = |(mode, role): (&Mode<'_, C>, _)| {
        let role = match modes.len() {
            1 => "Only".to_owned(),
            _ => format!("({role} {}%N)", mode.change.unsigned_abs()),
        };
        format!("Build_mode {ends} ({}) {role}", plan(mode.containers))
    };
    modes.iter().zip(["Plain", "Answering"]).map(write).collect()
}

fn reserve(ReserveSpec { lower, upper, share, .. }: &ReserveSpec) -> String {
    format!("Build_reserve {}", [lower, upper, share].map(number).join(" "))
}

fn scenario(row: &ScenarioProof) -> String {
    let ScenarioProof { x, y, s, t, low, w, z, u, v, answering, prices, .. } = row;
    let or =
        |value: &Option<Fraction>, default: &Fraction| number(value.as_ref().unwrap_or(default));
    let ends = [number(x), number(y), or(s, x), or(t, y)].join(" ");
    let low = low.map_or("None".to_owned(), |side| format!("(Some Side{side})"));
    let stated = |both: &Option<(Fraction, Fraction)>| both.as_ref().map(|(a, b)| pair(a, b));
    let or_zeros = |both: Option<String>| both.unwrap_or("(0, 0)".to_owned());
    let plain = or_zeros(u.as_ref().zip(v.as_ref()).map(|(u, v)| pair(u, v)));
    let answering = stated(answering).unwrap_or(plain.clone());
    format!(
        "Build_scenario {ends} {low} {} {} {} {} {plain} {answering}",
        number(w),
        or(z, w),
        or_zeros(stated(prices)),
        u.is_some()
    )
}

fn number(value: &Fraction) -> String {
    format!("({} # {})", value.as_rbig().numerator(), value.as_rbig().denominator())
}

fn pair(first: &Fraction, second: &Fraction) -> String {
    format!("({}, {})", number(first), number(second))
}

fn list(elements: impl Iterator<Item = String>, space: &str) -> String {
    format!("[{}]", elements.collect::<Vec<_>>().join(&format!(";{space}")))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formal::shipped;

    /// This needs no Coq, so a new certificate with a stale theorem is noticed by `cargo xtask test`.
    #[test]
    fn the_shipped_theorems_have_the_numbers_of_the_certificates() {
        let theorems = read(&root().join("formal/Shipped.v")).unwrap();
        let theorems = theorems.split_whitespace().collect::<Vec<_>>().join(" ");
        for instance in shipped().unwrap() {
            let stem = Path::new(&instance.place).file_stem().unwrap().to_string_lossy();
            let heading = format!("Theorem {}_ratio ", stem.replace('-', "_"));
            let (ratio, constant) = (instance.ratio().decimal_up(PLACES), &instance.constant);
            let numbers = match instance.certificate.fill {
                None => format!(" {ratio} {constant}"),
                Some(_) => format!(" {ratio} ({constant} + K + 256)"),
            };
            let statement =
                theorems.split_once(&heading).and_then(|(_, t)| t.split_once(". Proof"));
            assert!(
                statement.is_some_and(|(statement, _)| statement.ends_with(&numbers)),
                "formal/Shipped.v needs a {heading}with{numbers}, from the module {}",
                instance.name
            );
        }
    }

    #[test]
    fn the_ratio_is_strictly_above_the_claim() {
        let path = root().join("certificates/guard.ron");
        let mut instance = Instance::read(&path, "Guard".into()).unwrap();
        for (claim, ratio) in [("7/4", "1.7500001"), ("5/3", "1.6666667")] {
            instance.certificate.claim = claim.parse().unwrap();
            assert_eq!(instance.ratio().decimal_up(PLACES), ratio);
        }
    }
}
