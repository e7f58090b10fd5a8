//! Trains a network by policy gradient, with a critic and λ-returns (Sutton and Barto).
//!
//! Several twins pack one stream, and draw each choice by the network's scores. A choice gets
//! likelier as far as its twin then does better than the others, so the luck of the stream cancels.

use std::{array::from_fn, iter::zip, ops::Range};

use ah_core::fitting::{CONTEXT, MOST_CANDIDATES, Network, Shortlist, Twins, Weights};
use anyhow::Result;
use rand::RngExt;

use crate::{
    critic::{self, Future},
    learner::{Learner, Pass},
    lesson::Lesson,
    streams::Random,
};

const TWINS: usize = 4;
/// The networks take a step after so many items.
const BATCH: u64 = 400;
/// The size of a step, and the bins that a unit of entropy in a choice is worth. Both fall to zero.
const RATE: f32 = 3e-3;
const CURIOSITY: f32 = 1e-3;
/// How much of an outcome comes from what happened next, and not from the critic's estimate.
const LAMBDA: f32 = 0.75;
/// A candidate whose slopes are less than about this is left out of the gradient, which saves time.
const NEGLIGIBLE: f32 = 0.01;

/// The network after it has judged so many items.
pub fn train(
    knobs: &[Weights; 2],
    is_told: bool,
    items: u64,
    random: &mut Random,
) -> Result<Network> {
    let mut pupil = Pupil { actor: Learner::new(random), critic: Learner::new(random) };
    let (mut judged, mut record) = (0, Record::default());
    while judged < items {
        let (start, left) = (judged, 1.0 - judged as f32 / items as f32);
        while judged < start + BATCH {
            let lesson = Lesson::random(is_told, random)?;
            let bins = pupil.play(&lesson, knobs, &mut record, random)?;
            pupil.reflect(&lesson, &record, bins, CURIOSITY * left);
            judged += record.turns.len() as u64 / TWINS as u64;
        }
        pupil.actor.step(RATE * left);
        pupil.critic.step(RATE * left);
    }
    Ok(pupil.actor.network)
}

struct Pupil {
    actor: Learner,
    critic: Learner,
}

/// The twins' turns, item by item.
#[derive(Default)]
struct Record {
    turns: Vec<Turn>,
    pushes: Vec<Push>,
}

/// A candidate, and the slopes in its score of the choice's log-chance and of the chances' entropy.
struct Push {
    pass: Pass,
    score: f32,
    to_choice: f32,
    to_entropy: f32,
}

/// One twin's choice for one item.
struct Turn {
    item: usize,
    context: [f32; CONTEXT],
    pushes: Range<usize>,
    critique: Pass,
    /// The bins before the choice, and what the critic adds to them.
    bins: f32,
    further: f32,
}

impl Pupil {
    /// Packs the stream, and returns each twin's bins.
    fn play(
        &self,
        lesson: &Lesson,
        knobs: &[Weights; 2],
        record: &mut Record,
        random: &mut Random,
    ) -> Result<[f32; TWINS]> {
        record.turns.clear();
        record.pushes.clear();
        let mut twins = Twins::new(TWINS, &lesson.setup, lesson.capacity)?;
        let (mut volume, mut bins) = (lesson.sizes.iter().sum(), [0.0; TWINS]);
        for (item, &size) in lesson.sizes.iter().enumerate() {
            let mut future = None;
            twins.place(size, knobs, &mut |twin, shortlist| {
                let sizes = &lesson.sizes[item..];
                let future =
                    future.get_or_insert_with(|| Future::new(sizes, volume, lesson.capacity));
                let (context, start) = (shortlist.context, record.pushes.len());
                let choice = self.draw(shortlist, &mut record.pushes, random);
                let critique = self.criticize(shortlist, future);
                let further = critique.response.value - critic::usable(shortlist);
                let pushes = start..record.pushes.len();
                record.turns.push(Turn {
                    item,
                    context,
                    pushes,
                    critique,
                    bins: bins[twin],
                    further,
                });
                choice
            })?;
            volume -= size;
            bins = from_fn(|twin| twins.bins(twin) as f32);
        }
        Ok(bins)
    }

    /// Picks a candidate with a chance in proportion to the exponential of its score.
    fn draw(&self, shortlist: &Shortlist, pushes: &mut Vec<Push>, random: &mut Random) -> usize {
        let (network, candidates) = (&self.actor.network, &shortlist.candidates);
        if candidates.len() == 1 {
            return 0;
        }
        let (primed, start) = (network.prime(&shortlist.context), pushes.len());
        pushes.extend(candidates.iter().map(|candidate| {
            let response = network.respond(&primed, &candidate.features);
            let score = response.score(candidate);
            let pass = Pass { features: candidate.features, response };
            Push { pass, score, to_choice: 0.0, to_entropy: 0.0 }
        }));
        let choice = softmax(&mut pushes[start..], random.random());
        let is_negligible = |push: &mut Push| {
            push.to_choice.abs() < NEGLIGIBLE && push.to_entropy.abs() < 5.0 * NEGLIGIBLE
        };
        pushes.extract_if(start.., is_negligible).for_each(drop);
        choice
    }

    fn criticize(&self, shortlist: &Shortlist, future: &Future) -> Pass {
        let (network, features) = (&self.critic.network, critic::features(shortlist, future));
        let response = network.respond(&network.prime(&shortlist.context), &features);
        Pass { features, response }
    }

    /// Goes back through the stream, and adds to both gradients.
    fn reflect(&mut self, lesson: &Lesson, record: &Record, bins: [f32; TWINS], curiosity: f32) {
        let mut rounds = record.turns.as_chunks::<TWINS>().0.iter().rev();
        let estimates =
            |turns: &[Turn; TWINS]| turns.each_ref().map(|turn| turn.bins + turn.further);
        let worth = lesson.worth(mean(&bins));
        // The bins to expect from the next turn on, and the bins at that turn.
        let (mut outcomes, mut next_bins, mut next_item) = (bins, bins, lesson.sizes.len());
        if lesson.is_cut_short()
            && let Some(last) = rounds.next()
        {
            (outcomes, next_bins) = (estimates(last), last.each_ref().map(|turn| turn.bins));
            next_item = last[0].item;
        }
        for turns in rounds {
            let (item, estimates) = (turns[0].item, estimates(turns));
            let ending = lesson.chance_of_end(item..next_item);
            let errors: [f32; TWINS] = from_fn(|twin| {
                outcomes[twin] + ending * (next_bins[twin] - outcomes[twin]) - estimates[twin]
            });
            let (common, weight) = (mean(&errors), lesson.weight(item));
            for (twin, turn) in turns.iter().enumerate() {
                let excess = weight * (errors[twin] - common);
                let slope = |push: &Push| {
                    weight * curiosity * push.to_entropy - worth * excess * push.to_choice
                };
                let pushes = record.pushes[turn.pushes.clone()].iter();
                self.actor.add(&turn.context, pushes.map(|push| (&push.pass, slope(push))));
                self.critic.add(&turn.context, [(&turn.critique, excess)].into_iter());
                outcomes[twin] = estimates[twin] + LAMBDA * errors[twin];
                next_bins[twin] = turn.bins;
            }
            next_item = item;
        }
    }
}

fn mean(numbers: &[f32; TWINS]) -> f32 {
    numbers.iter().sum::<f32>() / TWINS as f32
}

/// The candidate on which a number in [0, 1) falls. It also sets the slopes.
fn softmax(pushes: &mut [Push], draw: f32) -> usize {
    let top = pushes.iter().map(|push| push.score).fold(f32::NEG_INFINITY, f32::max);
    let mut odds = [0.0; MOST_CANDIDATES];
    for (push, odds) in zip(&mut *pushes, &mut odds) {
        push.score = (push.score - top).max(-30.0);
        *odds = libm::expf(push.score);
    }
    let total: f32 = odds.iter().sum();
    let usual = zip(&*pushes, odds).map(|(push, odds)| push.score * odds).sum::<f32>() / total;
    let mut rest = draw * total;
    let choice = odds.iter().position(|odds| {
        rest -= odds;
        rest < 0.0
    });
    let choice = choice.unwrap_or(0);
    for (at, (push, odds)) in zip(pushes, odds).enumerate() {
        push.to_choice = f32::from(at == choice) - odds / total;
        push.to_entropy = (usual - push.score) * odds / total;
    }
    choice
}
