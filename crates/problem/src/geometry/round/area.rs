//! The true areas of contact.

use super::Footprint;

impl Footprint {
    /// The area that the two have in common.
    pub fn shared_area(&self, other: &Self) -> f64 {
        let span = |own: &Self, from: &Self, k: usize| {
            [-1.0, 1.0].map(|end| own.center[k] - from.center[k] + end * own.core[k])
        };
        match (self.is_round(), other.is_round()) {
            (true, true) => lens(
                self.radius,
                other.radius,
                (self.center[0] - other.center[0]).hypot(self.center[1] - other.center[1]),
            ),
            (true, false) => {
                let ([left, right], [near, far]) = (span(other, self, 0), span(other, self, 1));
                let corner = |x: f64, y: f64| up_to_corner(self.radius, x, y);
                (corner(right, far) - corner(left, far) - corner(right, near) + corner(left, near)).max(0.0)
            }
            (false, true) => other.shared_area(self),
            (false, false) => {
                let shared =
                    |k: usize| span(other, self, k)[1].min(self.core[k]) - span(other, self, k)[0].max(-self.core[k]);
                shared(0).max(0.0) * shared(1).max(0.0)
            }
        }
    }
}

/// What two discs share whose centres are so far `apart`.
fn lens(first: f64, second: f64, apart: f64) -> f64 {
    if apart >= first + second {
        return 0.0;
    } else if apart <= (first - second).abs() {
        return std::f64::consts::PI * first.min(second).powi(2);
    }
    let segment = |own: f64, other: f64| {
        let cosine = ((apart * apart + (own - other) * (own + other)) / (2.0 * apart * own)).clamp(-1.0, 1.0);
        own * own * (cosine.acos() - cosine * (1.0 - cosine * cosine).sqrt())
    };
    segment(first, second) + segment(second, first)
}

/// The area of a disc about the origin within the rectangle from there to `(x, y)`, with the sign of `x * y`.
fn up_to_corner(radius: f64, x: f64, y: f64) -> f64 {
    let (width, height) = ((x.abs() / radius).min(1.0), (y.abs() / radius).min(1.0));
    let under_arc = |end: f64| 0.5 * (end * (1.0 - end * end).sqrt() + end.asin());
    let full = (1.0 - height * height).sqrt().min(width);
    (radius * radius * (full * height + under_arc(width) - under_arc(full))).copysign(x * y)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shared_areas_agree_with_counting_points() {
        let shape = |number: usize| {
            let digit = |place: usize| (number / place % 3) as f64;
            Footprint::new(&[0.7 * digit(1), -0.9 * digit(3)], &[1.0 + digit(9), 2.5], number >= 27)
        };
        let cell = |at: usize| Footprint {
            center: [at % 300 + 30, at / 300].map(|i| (i as f64 - 174.5) / 50.0),
            ..Footprint::default()
        };
        for (a, b) in (0..54 * 54).step_by(29).map(|pair| (shape(pair % 54), shape(pair / 54))) {
            let inside = (0..300 * 300).map(cell).filter(|point| point.distance(&a) < 0.0 && point.distance(&b) < 0.0);
            let counted = inside.count() as f64 / 2500.0;
            assert!((a.shared_area(&b) - counted).abs() < 0.06, "{a:?} and {b:?} share {counted}");
        }
    }
}
