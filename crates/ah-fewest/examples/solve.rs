//! Solves a cutting stock problem from standard input, and writes its bins and its lower bound.
//!
//! The layout is BPPLIB's: the number of sizes, the capacity, and then each size with its count. They
//! may be whole numbers, decimals or fractions.

use std::{
    error::Error,
    io::{self, Write},
};

use ah_fewest::{Problem, ah_core::Fraction};

fn main() -> Result<(), Box<dyn Error>> {
    let text = io::read_to_string(io::stdin())?;
    let mut words = text.split_whitespace();
    let mut word = || words.next().ok_or("the input ends too soon");
    let (sizes, capacity): (usize, Fraction) = (word()?.parse()?, word()?.parse()?);
    let mut demands = Vec::new();
    for _ in 0..sizes {
        demands.push((word()?.parse()?, word()?.parse()?));
    }
    let solution = Problem::new(capacity, demands)?.solve();
    Ok(writeln!(io::stdout(), "{} {}", solution.bins(), solution.lower_bound())?)
}
