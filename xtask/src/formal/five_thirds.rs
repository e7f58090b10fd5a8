//! The link from `formal/FiveThirds.v` to the Rust packer, which is a test: both pack seeded inputs,
//! and must give each item the same bin.

use std::{fs::File, process::Command};

use ah_core::{Algorithm, BinId, Fraction, Packer, Setup};
use anyhow::{Context, Result, bail, ensure};

use super::Project;
use crate::workspace::{output_of, read, root, run, write_if_changed};

/// The quotas are 3, 2 and 4. Here each is one too low, and one too high.
const WRONG_QUOTAS: [&str; 6] = ["2 2 4", "4 2 4", "3 1 4", "3 3 4", "3 2 3", "3 2 5"];

/// Runs of sizes in 120ths of a bin, at the rules' thresholds.
const PHRASES: [&[u64]; 12] = [
    // A lone small item, a large one that cannot join it, and a small one that fits with either.
    &[47, 76, 41],
    &[48, 78, 41],
    // A large item in a bin that is low, or only just not.
    &[62, 18],
    &[16, 72],
    &[72, 18],
    &[60, 28],
    // Two small items that make 3/4, and small ones that fill a bin up.
    &[45, 45],
    &[1, 8],
    &[30],
    // Large items that a special bin may take.
    &[60],
    &[66],
    &[79],
];

/// The extracted rules place every item as the packer does, and with a wrong quota they do not.
pub fn run_beside_the_packer(project: &Project) -> Result<()> {
    let folder = project.folder.join("judge");
    write_if_changed(&folder.join("beside.ml"), &read(&root().join("formal/judge/beside.ml"))?)?;
    let sources = ["five_thirds.mli", "five_thirds.ml", "beside.ml"];
    let options = ["-warn-error", "+a", "-o", "beside"];
    run(Command::new("ocamlopt").current_dir(&folder).args(sources).args(options))?;

    let inputs = inputs()?;
    let packings = inputs.iter().map(Input::packed).collect::<Result<String>>()?;
    let listing = folder.join("five-thirds.txt");
    write_if_changed(&listing, &format!("{}\n{packings}", inputs.len()))?;
    let compare = |quotas: &str| {
        let mut beside = Command::new(folder.join("beside"));
        output_of(beside.args(quotas.split_whitespace()).stdin(File::open(&listing)?))
    };

    let items: usize = inputs.iter().map(|input| input.sizes.len()).sum();
    println!("\nfive-thirds places {items} items as Coq's rules do:\n{}", compare("")?);
    for quotas in WRONG_QUOTAS {
        let Err(error) = compare(quotas) else { bail!("the quotas {quotas} go unnoticed") };
        let text = error.to_string();
        let (_, place) = text.split_once("differs: ").with_context(|| text.clone())?;
        println!("The wrong quotas {quotas} are noticed at {}.", place.trim());
    }
    Ok(())
}

/// Whole sizes, and their capacity.
struct Input {
    capacity: Fraction,
    sizes: Vec<Fraction>,
}

impl Input {
    /// One line for `beside.ml`, with the packer's bins. Sizes that `u64` holds are packed in it too.
    fn packed(&self) -> Result<String> {
        let setup = Setup::new(Algorithm::FiveThirds);
        let bins = setup.pack_all(self.capacity.clone(), &self.sizes)?;
        if let Some(capacity) = self.capacity.to_u64() {
            let sizes = Vec::from_iter(self.sizes.iter().filter_map(Fraction::to_u64));
            ensure!(setup.pack_all(capacity, &sizes)? == bins, "u64 packs {sizes:?} otherwise");
        }
        let binary = |whole: &Fraction| format!("{:b}", whole.as_rbig().numerator());
        let item = |(size, BinId(bin))| format!(" {} {bin}", binary(size));
        let items = String::from_iter(self.sizes.iter().zip(bins).map(item));
        Ok(format!("{} {}{items}\n", binary(&self.capacity), self.sizes.len()))
    }
}

fn inputs() -> Result<Vec<Input>> {
    let mut dice = Dice(23);
    let capacities = [(120, 80), (101, 60), (240, 80), (1_000_003, 20), (u64::MAX, 4)];
    let capacities = capacities.into_iter().flat_map(|(capacity, inputs)| vec![capacity; inputs]);
    let mut inputs = Vec::from_iter(capacities.map(|capacity| mixture(&mut dice, capacity)));
    inputs.push(near_a_third()?);
    Ok(inputs)
}

/// Items a little above 1/3, which make low bins in pairs, among a few of the `PHRASES`. Each size
/// may be off by one.
fn mixture(dice: &mut Dice, capacity: u64) -> Input {
    let phrases = [(); 3].map(|()| dice.pick(&PHRASES));
    let (phrases_in_ten, spread) = (dice.below(5), 1 + dice.below(6));
    let mut parts = dice.pick(&phrases).to_vec();
    while parts.len() < 50 {
        if dice.below(10) < phrases_in_ten {
            parts.extend(dice.pick(&phrases));
        } else {
            parts.push(41 + dice.below(spread));
        }
    }
    let size = |part| {
        let size = (u128::from(capacity) * u128::from(part) / 120) as u64;
        Fraction::from((size + dice.below(3)).max(2) - 1)
    };
    Input { capacity: capacity.into(), sizes: parts.into_iter().map(size).collect() }
}

/// The input on which the ratio is tight. Each pair is above 2/3 by a quarter of what the last pair
/// was, so the packer puts two items in a bin where three would go. An item that would be kept from
/// its pair is held back, and the pair's first item comes again.
fn near_a_third() -> Result<Input> {
    let four = Fraction::from(4);
    let third = (0..70).fold(Fraction::ONE, |power, _| power * &four);
    let capacity = &third * Fraction::from(3);
    let mut packer = Setup::new(Algorithm::FiveThirds).build(capacity.clone())?;
    let (mut gap, mut sizes) = ((&third / Fraction::from(50)).floor(), Vec::new());
    while sizes.len() < 92 {
        let first = &third - &gap + Fraction::ONE;
        let narrower = (&gap / &four).floor();
        let second = &third + &third + &narrower - &first;
        packer.pack(first.clone())?;
        sizes.push(first);
        if packer.clone().pack(second.clone())?.bin.0 < packer.bins() {
            packer.pack(second.clone())?;
            sizes.push(second);
            gap = narrower;
        }
    }
    Ok(Input { capacity, sizes })
}

/// Knuth's linear congruential generator, since this crate is kept quick to build.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) % bound
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }
}
