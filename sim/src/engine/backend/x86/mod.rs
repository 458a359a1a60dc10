//! Machine code for x86-64, of the instructions that every such processor has.
//!
//! A design is compiled again whenever its work changes, so this must be quick, and the plan has done the optimising.
//! [`forms`] finds which values need an instruction of their own, [`homes`] gives those a register, [`emit`] chooses the
//! instructions, [`encode`] makes their bytes, and [`layout`] joins the pieces with jumps.

mod emit;
mod encode;
mod forms;
mod homes;
mod layout;

use super::lives::Listing;
use super::{Error, failed};
use crate::engine::plan::routine::Routine;
use memmap2::{Mmap, MmapMut};

/// The same convention on every system.
type Entry = unsafe extern "sysv64" fn(*mut u64, *mut u64, u64, *mut u64) -> *mut u64;

/// A routine that can be called.
pub struct MachineCode(Mmap);

impl MachineCode {
    pub fn new(routine: &Routine) -> Result<Self, Error> {
        let listing = Listing::new(routine);
        let forms = forms::Forms::new(routine, &listing);
        let homes = homes::Homes::new(&listing, &forms);
        let code = emit::pieces(routine, &listing, &forms, &homes).joined(&routine.cold);
        let mut pages = MmapMut::map_anon(code.len()).map_err(failed)?;
        pages.copy_from_slice(&code);
        pages.make_exec().map(Self).map_err(failed)
    }

    /// Runs the routine, and returns the last record.
    ///
    /// # Safety
    ///
    /// The pointers must be good for every load and store that the routine makes through them.
    pub unsafe fn call(&self, state: *mut u64, scratch: *mut u64, first_clock: u64, last_record: *mut u64) -> *mut u64 {
        // SAFETY: the pages start with a function of this signature, and the caller answers for the pointers.
        unsafe { std::mem::transmute::<*const u8, Entry>(self.0.as_ptr())(state, scratch, first_clock, last_record) }
    }
}
