//! A caller's packing in any number of containers, as C arrays.

use libc::c_int;

use super::boundary::{array, converted};
use super::result_packing::BOXPACK_LEFT_OUT;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::model::{MAX_BOXES, Packing, check_count};

/// The arguments that `boxpack_verify_in_containers_with` documents.
pub(super) struct PackingArrays {
    pub dim: c_int,
    pub count: c_int,
    pub containers: c_int,
    pub types: *const c_int,
    pub sides: *const f64,
    pub container_of: *const c_int,
    pub centers: *const f64,
    pub sizes: *const f64,
    pub turns: *const c_int,
    pub steps: *const c_int,
}

impl PackingArrays {
    /// # Safety
    /// Each pointer is null, or has the length that the numbers imply if those are within the limits.
    pub unsafe fn read(&self) -> Result<Packing> {
        check_count(self.dim.into(), self.count.into())?;
        let (dim, count, containers) = (self.dim as usize, self.count as usize, self.checked_containers()?);
        memory::ensure_headroom()?;
        // SAFETY: passed on to the caller.
        unsafe {
            let (types, sides) = match containers {
                0 => Default::default(),
                _ => (array(self.types, containers, "types")?, array(self.sides, containers * dim, "sides")?),
            };
            let mut packing = Packing::in_containers(
                &converted(types, container_type)?,
                sides,
                &converted(array(self.container_of, count, "container_of")?, container_of)?,
                array(self.centers, count * dim, "centers")?,
                array(self.sizes, count * dim, "sizes")?,
            )?;
            if let Ok(turns) = array(self.turns, count * dim, "turns") {
                packing.set_turns(&converted(turns, |at, code| edge(at / dim, dim, code))?)?;
            }
            let steps = array(self.steps, count, "steps").unwrap_or_default();
            if steps.iter().any(|&step| step != BOXPACK_LEFT_OUT) {
                packing
                    .set_steps(&converted(steps, |i, own| packing.container_of(i).map_or(Ok(0), |_| step(i, own)))?)?;
            }
            Ok(packing)
        }
    }

    fn checked_containers(&self) -> Result<usize> {
        let message = || format!("the number of containers is {}; it must be from 0 to {MAX_BOXES}", self.containers);
        match usize::try_from(self.containers) {
            Err(_) => Err(Error::argument(message())),
            Ok(containers) if containers > MAX_BOXES => Err(Error::too_large(message())),
            Ok(containers) => Ok(containers),
        }
    }
}

fn container_type(number: usize, code: c_int) -> Result<usize> {
    code.try_into().map_err(|_| {
        Error::argument(format!("the type of container {} is {code}; types are counted from 0", number + 1))
    })
}

fn container_of(i: usize, code: c_int) -> Result<Option<usize>> {
    if code < BOXPACK_LEFT_OUT {
        return Err(Error::argument(format!(
            "box {i} is in container {code}; give one counted from 0, or BOXPACK_LEFT_OUT"
        )));
    }
    Ok(code.try_into().ok())
}

fn edge(i: usize, dim: usize, code: c_int) -> Result<i8> {
    code.try_into().map_err(|_| {
        Error::argument(format!("the turn of box {i} names the edge {code}; edges are counted from 1 to {dim}"))
    })
}

fn step(i: usize, code: c_int) -> Result<u32> {
    code.try_into().map_err(|_| Error::argument(format!("the step of box {i} is {code}; steps are counted from 0")))
}
