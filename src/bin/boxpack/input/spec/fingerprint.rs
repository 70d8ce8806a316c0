//! The fingerprint that ties a result to its problem. Results store it, so the way it is computed never changes.

use std::hash::Hasher;

use boxpack::Objective;
use fnv::FnvHasher;

use super::{Spec, Zone};

/// Stands for an entry that is not given. No given one is infinite.
const UNSET: f64 = f64::INFINITY;

#[derive(Default)]
struct Digest(FnvHasher);

impl Digest {
    fn feed(&mut self, values: &[f64]) {
        // Adding zero turns -0 into 0.
        values.iter().for_each(|value| self.0.write(&(value + 0.0).to_le_bytes()));
    }

    /// A key that changes nothing leaves no trace, so a new one keeps the fingerprints of earlier problems.
    fn feed_key(&mut self, key: &str, values: &[f64], default: f64) {
        if values.iter().any(|&value| value != default) {
            self.0.write(key.as_bytes());
            self.feed(&[values.len() as f64]);
            self.feed(values);
        }
    }

    fn feed_limits(&mut self, payload: Option<f64>, zones: &[Zone]) {
        self.feed_key("payload", &[payload.unwrap_or(UNSET)], UNSET);
        zones.iter().for_each(|zone| self.feed_key("keep_out", &[&zone.at[..], &zone.size].concat(), UNSET));
    }
}

impl Spec {
    /// The same for two statements of one problem, whatever their names and formats.
    pub fn fingerprint(&self) -> String {
        let (mut digest, gaps) = (Digest::default(), self.gaps());
        digest.feed(&[self.dim() as f64, self.count as f64, gaps.first().copied().unwrap_or(0.0)]);
        for item in self.boxes() {
            digest.feed(&item.size);
            digest.feed(&[item.weight_or_volume(), self.wall_gap_of(item, 0), f64::from(self.rotate_of(item) as u8)]);
        }
        digest.feed(&self.tolerances());
        digest.feed(&self.side_limits().concat());
        for ((i, j), gap) in self.distinct_pair_gaps().into_iter().filter(|pair| gaps.iter().any(|&gap| gap != pair.1))
        {
            digest.feed(&[i as f64, j as f64, gap]);
        }
        self.feed_rules(&mut digest);
        self.feed_objective(&mut digest);
        format!("fnv-{:016x}", digest.0.finish())
    }

    fn feed_rules(&self, digest: &mut Digest) {
        let gaps = self.gaps();
        digest.feed_key("gap", &gaps, gaps.first().copied().unwrap_or(0.0));
        let uneven_wall_gaps = self.per_box(|item| {
            let (first, own) = (self.wall_gap_of(item, 0), |axis| self.wall_gap_of(item, axis));
            (1..self.dim()).map(own).map(move |gap| if gap == first { UNSET } else { gap })
        });
        digest.feed_key("wall_gap", &uneven_wall_gaps, UNSET);
        let bits = |edges: &Vec<bool>| edges.iter().fold(0.0, |bits, &edge| 2.0 * bits + f64::from(edge));
        digest.feed_key("vertical", &self.per_box(|item| [item.vertical.as_ref().map_or(0.0, bits)]), 0.0);
        digest.feed_key("support", &[self.support], 0.0);
        digest.feed_key("max_load", &self.per_box(|item| [item.max_load.unwrap_or(UNSET)]), UNSET);
        digest.feed_key("stop", &self.per_box(|item| [item.stop.map_or(0.0, f64::from)]), 0.0);
        let places: Vec<f64> = self.fixed_places().into_iter().flatten().map(|at| at.unwrap_or(UNSET)).collect();
        digest.feed_key("at", &places, UNSET);
        digest.feed_key("target", &self.targets(), 0.0);
        digest.feed_limits(self.payload, &self.keep_out);
    }

    fn feed_objective(&self, digest: &mut Digest) {
        if self.objective != Objective::Volume {
            digest.0.write(self.objective.to_string().as_bytes());
        }
        if self.objective == Objective::Value {
            digest.feed_key("value", &self.per_box(|item| [item.value_or_volume()]), UNSET);
        }
        for container in &self.containers {
            digest.feed_key("containers", &container.size, UNSET);
            digest.feed(&[self.count_of(container).map_or(UNSET, |count| count as f64), container.cost]);
            digest.feed_limits(container.payload, &container.keep_out);
        }
        for &(i, j, weight) in &self.links {
            digest.feed_key("links", &[i.min(j) as f64, i.max(j) as f64, weight], UNSET);
        }
    }
}
