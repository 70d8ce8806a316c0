//! The geometry of cylinders, and of boxes beside them. It all happens in the plane of the first two axes.

mod area;
mod footprint;

pub use footprint::Footprint;
