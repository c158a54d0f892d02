//! The baseline of `gamapar bench --experiment flocking`: the same rules on krabmaga.
//!
//! Usage: krabmaga-flocking BIRDS SIDE VISUAL_DISTANCE STEPS. It prints the seconds of stepping
//! and the neighbours that all birds saw. SIDE must be a multiple of VISUAL_DISTANCE.

use std::any::Any;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::time::Instant;

use krabmaga::engine::agent::Agent;
use krabmaga::engine::fields::field::Field;
use krabmaga::engine::fields::field_2d::{Field2D, Location2D};
use krabmaga::engine::location::Real2D;
use krabmaga::engine::schedule::Schedule;
use krabmaga::engine::state::State;
use krabmaga::rand::{Rng, SeedableRng};
use krabmaga::rand_pcg::Pcg64;

const SPEED: f64 = 1.0;
const SEPARATION: f64 = 1.0;
const COHERE_FACTOR: f64 = 0.03;
const SEPARATE_FACTOR: f64 = 0.015;
const MATCH_FACTOR: f64 = 0.05;

#[derive(Clone, Copy)]
struct Bird {
    id: u32,
    at: [f64; 2],
    velocity: [f64; 2],
}

struct Flock {
    birds: u32,
    side: f64,
    vision: f64,
    field: Field2D<Bird>,
    seen: u64,
}

impl Flock {
    fn shortest(&self, d: f64) -> f64 {
        if d > self.side / 2.0 {
            d - self.side
        } else if d < -self.side / 2.0 {
            d + self.side
        } else {
            d
        }
    }

    fn wrap(&self, x: f64) -> f64 {
        if x < 0.0 {
            x + self.side
        } else if x >= self.side {
            x - self.side
        } else {
            x
        }
    }
}

impl Agent for Bird {
    fn step(&mut self, state: &mut dyn State) {
        let flock = state.as_any_mut().downcast_mut::<Flock>().unwrap();
        let (mut cohere, mut separate, mut matching, mut n) = ([0.0; 2], [0.0; 2], [0.0; 2], 0);
        // The relaxed search is krabmaga's fastest. It gives whole cells, so distances are tested here.
        for other in flock.field.get_neighbors_within_relax_distance(self.get_location(), flock.vision as f32) {
            let d = [0, 1].map(|i| flock.shortest(other.at[i] - self.at[i]));
            let squared = d[0] * d[0] + d[1] * d[1];
            if other.id == self.id || squared > flock.vision * flock.vision {
                continue;
            }
            n += 1;
            for i in 0..2 {
                cohere[i] += d[i];
                matching[i] += other.velocity[i];
                if squared < SEPARATION * SEPARATION {
                    separate[i] -= d[i];
                }
            }
        }
        let v = [0, 1].map(|i| {
            self.velocity[i]
                + (cohere[i] * COHERE_FACTOR + separate[i] * SEPARATE_FACTOR + matching[i] * MATCH_FACTOR) / n.max(1) as f64
        });
        let length = (v[0] * v[0] + v[1] * v[1]).sqrt();
        self.velocity = v.map(|x| x / length);
        self.at = [0, 1].map(|i| flock.wrap(self.at[i] + self.velocity[i] * SPEED));
        flock.field.set_object_location(*self, self.get_location());
        flock.seen += n;
    }
}

impl State for Flock {
    fn init(&mut self, schedule: &mut Schedule) {
        let mut random = Pcg64::seed_from_u64(1);
        for id in 0..self.birds {
            let at = [0, 1].map(|_| random.random_range(0.0..self.side));
            let bird = Bird { id, at, velocity: [0, 1].map(|_| random.random_range(-1.0..1.0)) };
            self.field.set_object_location(bird, bird.get_location());
            schedule.schedule_repeating(Box::new(bird), 0.0, 0);
        }
    }

    fn update(&mut self, _step: u64) {
        self.field.lazy_update();
    }

    fn reset(&mut self) {}

    fn as_any(&self) -> &dyn Any {
        self
    }

    fn as_any_mut(&mut self) -> &mut dyn Any {
        self
    }

    fn as_state(&self) -> &dyn State {
        self
    }

    fn as_state_mut(&mut self) -> &mut dyn State {
        self
    }
}

impl Location2D<Real2D> for Bird {
    fn get_location(self) -> Real2D {
        Real2D { x: self.at[0] as f32, y: self.at[1] as f32 }
    }

    fn set_location(&mut self, at: Real2D) {
        self.at = [at.x.into(), at.y.into()];
    }
}

impl PartialEq for Bird {
    fn eq(&self, other: &Bird) -> bool {
        self.id == other.id
    }
}

impl Eq for Bird {}

impl Hash for Bird {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.id.hash(hasher);
    }
}

impl fmt::Display for Bird {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "bird {}", self.id)
    }
}

fn main() {
    let args: Vec<f64> = std::env::args().skip(1).filter_map(|arg| arg.parse().ok()).collect();
    let [birds, side, vision, steps] = args[..] else {
        eprintln!("usage: krabmaga-flocking BIRDS SIDE VISUAL_DISTANCE STEPS");
        std::process::exit(2);
    };
    // In krabmaga 0.6.2 a search wraps round the edges only if the field is not called toroidal.
    let field = Field2D::new(side as f32, side as f32, vision as f32, false);
    let mut flock = Flock { birds: birds as u32, side, vision, field, seen: 0 };
    let mut schedule = Schedule::new();
    flock.init(&mut schedule);
    let start = Instant::now();
    for _ in 0..steps as u32 {
        schedule.step(&mut flock);
    }
    println!("{} {}", start.elapsed().as_secs_f64(), flock.seen);
}
