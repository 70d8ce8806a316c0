//! One container of the static picture: a plan in 2D, and a view from above a corner in 3D.

mod round;

use std::collections::HashMap;
use std::fmt::{Result, Write};

use super::kinds::DECK_COLOR;
use super::occlusion::{Corners, Stroke, paint_order};
use super::scene::{Scene, SceneContainer, Solid};
use super::text::escaped;
pub use round::gradients;

pub const INK: &str = "#26303b";
/// The fill of a keep-out zone, which the page must define.
pub const HATCHING: &str = "<pattern id=\"zone\" width=\"7\" height=\"7\" patternUnits=\"userSpaceOnUse\" \
    patternTransform=\"rotate(45)\"><rect width=\"7\" height=\"7\" fill=\"#c0392b\" fill-opacity=\".15\"/>\
    <rect width=\"2\" height=\"7\" fill=\"#c0392b\" fill-opacity=\".6\"/></pattern>";
const DOOR: &str = "#b45309";
const LINK: &str = "#5b21b6";
const LEAST_FONT: f64 = 7.0;
const GREATEST_FONT: f64 = 16.0;
/// The direction to the viewer, in radians from the x axis and above the floor. The door is then on the right.
const AZIMUTH: f64 = 0.95;
const ELEVATION: f64 = 0.5;
/// The brightness of a face that looks along each axis.
const SHADES: [f64; 3] = [0.72, 0.87, 1.0];

/// Maps the coordinates of [`corners`] to the page's.
#[derive(Clone, Copy)]
pub struct Camera {
    right: [f64; 3],
    down: [f64; 3],
    pub scale: f64,
    /// Where the container's middle is on the page.
    pub middle: [f64; 2],
}

impl Camera {
    pub fn new(dim: usize) -> Self {
        let ((sin, cos), (rise, level)) = (AZIMUTH.sin_cos(), ELEVATION.sin_cos());
        let (right, down) = match dim {
            2 => ([1.0, 0.0, 0.0], [0.0, 1.0, 0.0]),
            _ => ([sin, -cos, 0.0], [cos * rise, sin * rise, -level]),
        };
        Self { right, down, scale: 1.0, middle: [0.0; 2] }
    }

    /// The width and the height of a container on the page.
    pub fn extent(&self, scene: &Scene, container: &SceneContainer) -> [f64; 2] {
        let (sides, own) = (scene.outer_sides(container), &scene.types[container.kind]);
        // A door and zones may stand out of a round wall.
        let length = |along: [f64; 3]| match own.is_round && own.door.is_none() && own.zones.is_empty() {
            true => sides[0] * along[0].hypot(along[1]) + sides.get(2).unwrap_or(&0.0) * along[2].abs(),
            false => sides.iter().zip(along).map(|(side, part)| side * part.abs()).sum::<f64>(),
        };
        [self.right, self.down].map(|along| self.scale * length(along))
    }

    fn project(&self, point: [f64; 3]) -> [f64; 2] {
        let along = |direction: [f64; 3]| self.scale * (0..3).map(|k| point[k] * direction[k]).sum::<f64>();
        [self.middle[0] + along(self.right), self.middle[1] + along(self.down)]
    }

    /// The corners of a box, each chosen by bits: bit `k` takes the high end of axis `k`.
    fn points(&self, corners: &Corners, chosen: &[usize]) -> String {
        let mut text = String::new();
        for bits in chosen {
            let [x, y] = self.project([0, 1, 2].map(|k| corners[bits >> k & 1][k]));
            let _ = write!(text, "{x:.2},{y:.2} ");
        }
        text.pop();
        text
    }
}

/// The faces at the high end of each axis, and the outline that they make together.
const FRONT_FACES: [[usize; 4]; 3] = [[1, 3, 7, 5], [2, 3, 7, 6], [4, 5, 7, 6]];
const OUTLINE: [usize; 6] = [1, 3, 2, 6, 4, 5];

/// A box, or a carton on it, which then has another kind.
struct Piece<'a> {
    solid: &'a Solid<'a>,
    kind: usize,
}

/// Of a box that holds cartons, the deck under them is left.
fn pieces_of<'a>(solid: &'a Solid<'a>) -> impl Iterator<Item = (Piece<'a>, Corners)> {
    let (up, mut center, mut size) = (solid.size.len() - 1, solid.center.to_vec(), solid.size.to_vec());
    if let Some(top) = solid.holds.iter().map(|held| held.center[up] - held.size[up] / 2.0).reduce(f64::min) {
        size[up] = (top - (center[up] - size[up] / 2.0)).max(0.0);
        center[up] = top - size[up] / 2.0;
    }
    let cartons = solid.holds.iter().map(|held| (held.kind, corners(&held.center, &held.size)));
    let all = [(solid.kind, corners(&center, &size))].into_iter().chain(cartons);
    all.map(move |(kind, corners)| (Piece { solid, kind }, corners))
}

struct Panel<'a> {
    svg: &'a mut String,
    scene: &'a Scene<'a>,
    container: &'a SceneContainer<'a>,
    camera: Camera,
    walls: Corners,
    pieces: Vec<Piece<'a>>,
    /// The pieces, and then the keep-out zones.
    solids: Vec<Corners>,
    /// The axes whose faces are seen.
    seen: std::ops::Range<usize>,
}

/// `font` is the size of the sides' lengths.
pub fn draw(svg: &mut String, scene: &Scene, container: &SceneContainer, camera: Camera, font: f64) -> Result {
    let zones = scene.types[container.kind].zones.iter().map(|zone| corners(&zone.center, &zone.size));
    let (pieces, mut solids): (Vec<_>, Vec<_>) = container.boxes.iter().flat_map(pieces_of).unzip();
    solids.extend(zones);
    let mut panel = Panel {
        svg,
        scene,
        container,
        camera,
        walls: corners(&[0.0; 3], container.sides),
        pieces,
        solids,
        seen: if scene.dim == 2 { 2..3 } else { 0..3 },
    };
    let eye = [AZIMUTH.cos() * ELEVATION.cos(), AZIMUTH.sin() * ELEVATION.cos(), ELEVATION.sin()];
    let are_round = Vec::from_iter(panel.pieces.iter().map(|piece| scene.kinds[piece.kind].is_round));
    let strokes = match scene.dim {
        2 => (0..panel.solids.len()).map(|index| Stroke { index, cut_out: Vec::new() }).collect(),
        _ => paint_order(&panel.solids, &are_round, eye),
    };
    match scene.types[container.kind].deck {
        0.0 if panel.is_round() => panel.far_round_wall()?,
        0.0 => panel.far_walls()?,
        height => panel.deck(height)?,
    }
    strokes.iter().try_for_each(|stroke| panel.paint(stroke))?;
    if panel.is_round() { panel.near_round_wall(font) } else { panel.near_edges(font) }?;
    panel.door(font)?;
    panel.links()?;
    panel.gravity()
}

/// A point with y reversed, so that the viewer is at the high end of every axis. A flat one has z = 0.
fn turned(point: &[f64]) -> [f64; 3] {
    [point[0], -point[1], point.get(2).copied().unwrap_or(0.0)]
}

fn corners(center: &[f64], size: &[f64]) -> Corners {
    let center = turned(center);
    [-0.5, 0.5].map(|end| [0, 1, 2].map(|k| center[k] + end * size.get(k).unwrap_or(&0.0)))
}

impl Panel<'_> {
    fn far_walls(&mut self) -> Result {
        for k in self.seen.clone() {
            let wall = self.camera.points(&self.walls, &FRONT_FACES[k].map(|bits| bits ^ 1 << k));
            writeln!(self.svg, r##"<polygon points="{wall}" fill="#f1f4f7" stroke="#9aa5b1" stroke-width="1"/>"##)?;
        }
        Ok(())
    }

    fn paint(&mut self, &Stroke { index: at, ref cut_out }: &Stroke) -> Result {
        let Some(&Piece { solid, kind }) = self.pieces.get(at) else { return self.paint_zone(at) };
        // Zones and shelves are seen through, so they cut nothing out.
        let is_opaque = |other: &usize| *other < self.pieces.len() && !self.is_shelf(*other);
        let (nearer, mut mask) = (Vec::from_iter(cut_out.iter().copied().filter(is_opaque)), String::new());
        if !nearer.is_empty() {
            let id = format!("m{}-{at}", solid.index);
            write!(self.svg, r##"<mask id="{id}"><rect width="100%" height="100%" fill="#fff"/>"##)?;
            for other in nearer {
                if self.is_cylinder(other) {
                    let outline = self.camera.cylinder(&self.solids[other]).outline();
                    write!(self.svg, r##"<path d="{outline}" fill="#000" stroke="#000"/>"##)?;
                    continue;
                }
                let outline = self.camera.points(&self.solids[other], &OUTLINE);
                write!(self.svg, r##"<polygon points="{outline}" fill="#000" stroke="#000"/>"##)?;
            }
            *self.svg += "</mask>\n";
            mask = format!(r#" mask="url(#{id})""#);
        }
        let carton = if kind == solid.kind { String::new() } else { format!("{} on ", self.scene.kinds[kind].name) };
        write!(self.svg, "<g{mask}><title>{}</title>", escaped(&(carton + &self.scene.describe(solid))))?;
        match self.is_cylinder(at) {
            true => self.cylinder(self.solids[at], self.scene.kinds[kind].color, self.is_shelf(at))?,
            false => self.faces(self.solids[at], self.scene.kinds[kind].color)?,
        }
        self.label(at)?;
        writeln!(self.svg, "</g>")
    }

    fn faces(&mut self, corners: Corners, color: [u8; 3]) -> Result {
        self.seen.clone().try_for_each(|k| {
            let [red, green, blue] = color.map(|part| (f64::from(part) * SHADES[k]) as u8);
            let face = self.camera.points(&corners, &FRONT_FACES[k]);
            write!(self.svg, r##"<polygon points="{face}" fill="#{red:02x}{green:02x}{blue:02x}" stroke="{INK}"/>"##)
        })
    }

    /// A pallet has a deck in place of walls.
    fn deck(&mut self, height: f64) -> Result {
        let (mut deck, up) = (self.walls, self.scene.dim - 1);
        // In 2D the second axis is up, and it is the reversed one.
        [deck[0][up], deck[1][up]] = match up {
            1 => [self.walls[1][up], self.walls[1][up] + height],
            _ => [self.walls[0][up] - height, self.walls[0][up]],
        };
        write!(self.svg, "<g><title>deck</title>")?;
        match self.is_round() && up == 2 {
            true => self.cylinder(deck, DECK_COLOR, false)?,
            false => self.faces(deck, DECK_COLOR)?,
        }
        writeln!(self.svg, "</g>")
    }

    fn paint_zone(&mut self, at: usize) -> Result {
        write!(self.svg, r##"<g fill="url(#zone)" stroke="#c0392b"><title>keep-out zone</title>"##)?;
        for k in self.seen.clone() {
            write!(self.svg, r#"<polygon points="{}"/>"#, self.camera.points(&self.solids[at], &FRONT_FACES[k]))?;
        }
        writeln!(self.svg, "</g>")
    }

    /// Writes the name on the face nearest to its wall, which is the least likely to be hidden, if it is legible.
    fn label(&mut self, at: usize) -> Result {
        let (Piece { solid: Solid { index, .. }, kind }, [low, high]) = (&self.pieces[at], self.solids[at]);
        let (kind, size) = (&self.scene.kinds[*kind], [0, 1, 2].map(|k| high[k] - low[k]));
        let name = &match (kind.is_named, kind.count) {
            (true, _) => kind.name.clone(),
            (false, 1) => index.to_string().into(),
            // The legend tells these by their colour.
            _ => return Ok(()),
        };
        if kind.is_round {
            return self.label_cylinder(at, name);
        }
        let Camera { right, down, scale, .. } = self.camera;
        let rank = |&(face, _, _, font): &(usize, usize, usize, f64)| {
            (((self.walls[1][face] - high[face]) * scale / LEAST_FONT) as i64, -font as i64)
        };
        let ways = self.seen.clone().flat_map(|face| {
            let (u, v) = (usize::from(face == 0), if face == 2 { 1 } else { 2 });
            let font = |along: usize, across: usize| {
                let fitting = (1.5 * size[along] / name.chars().count() as f64).min(0.7 * size[across]);
                (face, along, across, (scale * fitting).min(GREATEST_FONT))
            };
            [font(u, v), font(v, u)]
        });
        let Some((face, along, across, font)) = ways.filter(|way| way.3 >= LEAST_FONT).min_by_key(rank) else {
            return Ok(());
        };
        // The text runs to the right, or upwards, and is not mirrored.
        let forward = if right[along] < 0.0 || (right[along] == 0.0 && down[along] > 0.0) { -1.0 } else { 1.0 };
        let [a, b] = [right[along], down[along]].map(|part| forward * part);
        let upright = (a * down[across] - b * right[across]).signum();
        let [c, d] = [right[across], down[across]].map(|part| upright * part);
        let [x, y] = self.camera.project([0, 1, 2].map(|k| if k == face { high[k] } else { high[k] - size[k] / 2.0 }));
        let matrix = format!("matrix({a:.3} {b:.3} {c:.3} {d:.3} {x:.2} {y:.2})");
        write!(self.svg, r#"<text transform="{matrix}" dy=".35em" font-size="{font:.1}">{}</text>"#, escaped(name))
    }

    fn near_edges(&mut self, font: f64) -> Result {
        let is_flat = self.seen.len() == 1;
        for edge in
            [[7, 3], [7, 5], [7, 6]].iter().filter(|_| !is_flat && self.scene.types[self.container.kind].deck == 0.0)
        {
            let ends = self.camera.points(&self.walls, edge);
            writeln!(
                self.svg,
                r#"<polyline points="{ends}" stroke="{INK}" stroke-opacity=".35" stroke-dasharray="5 4"/>"#
            )?;
        }
        // Per axis: the middle of an outer edge in half sides, and the shift and anchor of its text.
        let marks: &[([f64; 3], [f64; 2], &str)] = match is_flat {
            true => &[([0.0, 1.0, 0.0], [0.0, 22.0], "middle"), ([-1.0, 0.0, 0.0], [-8.0, 5.0], "end")],
            false => &[
                ([0.0, 1.0, -1.0], [-8.0, 22.0], "end"),
                ([1.0, 0.0, -1.0], [8.0, 22.0], "start"),
                ([-1.0, 1.0, 0.0], [-8.0, 5.0], "end"),
            ],
        };
        let outer = self.scene.outer_sides(self.container);
        for ((middle, [dx, dy], anchor), &side) in marks.iter().zip(self.container.sides) {
            let [x, y] = self.camera.project([0, 1, 2].map(|k| middle[k] * outer.get(k).unwrap_or(&0.0) / 2.0));
            let (x, y, length) = (x + dx, y + dy, escaped(&self.scene.lengths(&[side], "")));
            writeln!(
                self.svg,
                r#"<text x="{x:.2}" y="{y:.2}" text-anchor="{anchor}" font-size="{font}">{length}</text>"#
            )?;
        }
        Ok(())
    }

    /// The opening, on the floor and in the middle of its wall.
    fn door(&mut self, font: f64) -> Result {
        let Some(opening) = &self.scene.types[self.container.kind].door else { return Ok(()) };
        let ([_, _, floor], [wall, ..]) = (self.walls[0], self.walls[1]);
        let (half, top) = (opening[0] / 2.0, floor + opening.get(1).unwrap_or(&0.0));
        let frame = self.camera.points(&[[wall, -half, floor], [wall, half, top]], &FRONT_FACES[0]);
        let [x, y] = self.camera.project([wall, if self.scene.dim == 2 { 0.0 } else { -half }, (floor + top) / 2.0]);
        writeln!(
            self.svg,
            "<polygon points=\"{frame}\" fill=\"none\" stroke=\"{DOOR}\" stroke-width=\"2.5\"/>\
             <text x=\"{:.2}\" y=\"{y:.2}\" text-anchor=\"start\" font-size=\"{font}\" fill=\"{DOOR}\">door</text>",
            x + 8.0
        )
    }

    fn links(&mut self) -> Result {
        if self.scene.links.is_empty() {
            return Ok(());
        }
        let places = self.container.boxes.iter().map(|solid| (solid.index, self.camera.project(turned(solid.center))));
        let places: HashMap<usize, [f64; 2]> = places.collect();
        write!(self.svg, r#"<path fill="none" stroke="{LINK}" stroke-width="1.5" stroke-opacity=".7" d=""#)?;
        for ([x, y], [u, v]) in self.scene.links.iter().filter_map(|(i, j, _)| places.get(i).zip(places.get(j))) {
            write!(self.svg, "M{x:.1} {y:.1}L{u:.1} {v:.1}")?;
        }
        writeln!(self.svg, r#""/>"#)
    }

    fn gravity(&mut self) -> Result {
        let Some(gravity) = &self.container.gravity else { return Ok(()) };
        let [x, y] = self.camera.project(turned(gravity));
        writeln!(
            self.svg,
            "<g transform=\"translate({x:.2} {y:.2})\"><circle r=\"7\" fill=\"#fff\" stroke=\"{INK}\"/>\
             <path d=\"M0 0H7A7 7 0 0 1 0 7ZM0 0H-7A7 7 0 0 1 0-7Z\"/></g>"
        )
    }
}
