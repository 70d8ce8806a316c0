//! Cylinders in the static picture, as cargo and as the container.

use std::collections::BTreeSet;
use std::fmt::{Result, Write};

use super::{Camera, Corners, DECK_COLOR, GREATEST_FONT, INK, LEAST_FONT, Panel, Scene, escaped};

/// The brightness of a curved side, at shares of its width from the left. It matches that of the boxes' faces.
const CURVE_SHADES: [(f64, f64); 4] = [(0.0, 0.8), (0.28, 0.93), (0.7, 0.76), (1.0, 0.6)];
/// A fixed disc is a shelf if it is at least so many times as wide as it is thick.
const SHELF: f64 = 8.0;

/// A cylinder on the page.
pub struct Projected {
    x: f64,
    /// The heights of its ends' middles.
    top: f64,
    bottom: f64,
    radii: [f64; 2],
}

impl Camera {
    pub(super) fn cylinder(&self, [low, high]: &Corners) -> Projected {
        let [[_, bottom], [x, top]] =
            [low[2], high[2]].map(|z| self.project([(low[0] + high[0]) / 2.0, (low[1] + high[1]) / 2.0, z]));
        let radius = self.scale * (high[0] - low[0]) / 2.0;
        Projected { x, top, bottom, radii: [radius, radius * self.down[0].hypot(self.down[1])] }
    }
}

impl Projected {
    /// Half the rim at height `y`, from the left or from the right. It is the near or the far half.
    fn half_rim(&self, y: f64, is_from_left: bool, is_near: bool) -> String {
        let ([across, down], way) = (self.radii, if is_from_left { 1.0 } else { -1.0 });
        let [from, to] = [self.x - way * across, self.x + way * across];
        format!("{from:.2} {y:.2}A{across:.2} {down:.2} 0 0 {} {to:.2} {y:.2}", u8::from(is_from_left != is_near))
    }

    /// From the near half of its base, round the near or the far half of its top.
    fn side(&self, is_near: bool) -> String {
        format!("M{}L{}Z", self.half_rim(self.bottom, true, true), self.half_rim(self.top, false, is_near))
    }

    pub fn outline(&self) -> String {
        self.side(false)
    }

    /// The start of an element.
    fn end(&self, y: f64) -> String {
        format!(r#"<ellipse cx="{:.2}" cy="{y:.2}" rx="{:.2}" ry="{:.2}""#, self.x, self.radii[0], self.radii[1])
    }
}

fn hex(color: [u8; 3], shade: f64) -> String {
    color.map(|part| format!("{:02x}", (f64::from(part) * shade) as u8)).concat()
}

/// The fills of the curved sides, which the page must define.
pub fn gradients(scene: &Scene) -> String {
    let of_decks = scene.types.iter().filter(|own| own.is_round && own.deck > 0.0).map(|_| DECK_COLOR);
    let colors = scene.kinds.iter().filter(|kind| kind.is_round).map(|kind| kind.color).chain(of_decks);
    let gradient = |color: [u8; 3]| {
        let stops =
            CURVE_SHADES.map(|(at, shade)| format!(r##"<stop offset="{at}" stop-color="#{}"/>"##, hex(color, shade)));
        format!("<linearGradient id=\"side{}\">{}</linearGradient>\n", hex(color, 1.0), stops.concat())
    };
    BTreeSet::from_iter(colors.filter(|_| scene.dim == 3)).into_iter().map(gradient).collect()
}

impl Panel<'_> {
    pub(super) fn is_round(&self) -> bool {
        self.scene.types[self.container.kind].is_round
    }

    pub(super) fn is_cylinder(&self, at: usize) -> bool {
        self.scene.kinds[self.pieces[at].kind].is_round
    }

    /// A shelf would hide most of what is under it.
    pub(super) fn is_shelf(&self, at: usize) -> bool {
        let solid = self.pieces[at].solid;
        self.is_cylinder(at)
            && !self.scene.has_steps
            && solid.holds.is_empty()
            && solid.fixed.len() == 3
            && solid.size[0] >= SHELF * solid.size[2]
    }

    pub(super) fn cylinder(&mut self, corners: Corners, color: [u8; 3], is_seen_through: bool) -> Result {
        let (own, color) = (self.camera.cylinder(&corners), hex(color, 1.0));
        if self.scene.dim == 3 {
            write!(self.svg, r#"<path d="{}" fill="url(#side{color})" stroke="{INK}"/>"#, own.side(true))?;
        }
        let opacity = if is_seen_through { r#" fill-opacity=".45""# } else { "" };
        write!(self.svg, r##"{} fill="#{color}"{opacity} stroke="{INK}"/>"##, own.end(own.top))
    }

    /// Writes the name on the top, or on the front if something covers that, where it is legible.
    pub(super) fn label_cylinder(&mut self, at: usize, name: &str) -> Result {
        let (Projected { x, top, bottom, radii }, high) = (self.camera.cylinder(&self.solids[at]), self.solids[at][1]);
        let font = |height: f64| (2.6 * radii[0] / name.chars().count() as f64).min(height).min(GREATEST_FONT);
        let (on_top, in_front) = ((top, font(radii[1])), ((top + bottom) / 2.0 + radii[1], font(0.7 * (bottom - top))));
        // What stands on a shelf would hide its name, so the legend tells it.
        if on_top.1.max(in_front.1) < LEAST_FONT || self.is_shelf(at) {
            return Ok(());
        }
        let is_on_top = |other: usize| {
            let (low, its_high) = (self.solids[other][0], self.solids[other][1]);
            let is_over = (0..2).all(|k| (low[k]..its_high[k]).contains(&((self.solids[at][0][k] + high[k]) / 2.0)));
            other != at && is_over && low[2] + its_high[2] > 2.0 * high[2]
        };
        // Few cylinders are large enough for both, so this search is rare.
        let is_covered = || (0..self.pieces.len()).any(is_on_top);
        let (y, font) =
            if on_top.1 < LEAST_FONT || (in_front.1 >= LEAST_FONT && is_covered()) { in_front } else { on_top };
        write!(self.svg, r#"<text x="{x:.2}" y="{y:.2}" dy=".35em" font-size="{font:.1}">{}</text>"#, escaped(name))
    }

    pub(super) fn far_round_wall(&mut self) -> Result {
        let (own, look) = (self.camera.cylinder(&self.walls), r##"fill="#f1f4f7" stroke="#9aa5b1" stroke-width="1""##);
        if self.scene.dim == 3 {
            let (top, bottom) = (own.half_rim(own.top, true, false), own.half_rim(own.bottom, false, false));
            writeln!(self.svg, r#"<path d="M{top}L{bottom}Z" {look}/>"#)?;
        }
        writeln!(self.svg, "{} {look}/>", own.end(own.bottom))
    }

    /// The near half of the rim, and the diameter and the height.
    pub(super) fn near_round_wall(&mut self, font: f64) -> Result {
        let (own, sides) = (self.camera.cylinder(&self.walls), self.container.sides);
        let deck = self.scene.types[self.container.kind].deck;
        if self.scene.dim == 3 && deck == 0.0 {
            let rim = own.half_rim(own.top, true, true);
            writeln!(
                self.svg,
                r#"<path d="M{rim}" fill="none" stroke="{INK}" stroke-opacity=".35" stroke-dasharray="5 4"/>"#
            )?;
        }
        let under = own.bottom + own.radii[1] + self.camera.scale * deck + 22.0;
        let marks = [
            ("Ø", [own.x, under], "middle"),
            ("", [own.x - own.radii[0] - 8.0, (own.top + own.bottom) / 2.0 + 5.0], "end"),
        ];
        marks.into_iter().zip(&sides[1..]).try_for_each(|((sign, [x, y], anchor), &side)| {
            let length = escaped(&self.scene.lengths(&[side], ""));
            writeln!(
                self.svg,
                r#"<text x="{x:.2}" y="{y:.2}" text-anchor="{anchor}" font-size="{font}">{sign}{length}</text>"#
            )
        })
    }
}
