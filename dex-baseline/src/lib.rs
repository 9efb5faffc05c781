//! The baseline compiler of dexlift: one pass from the register IR to machine code, in a few
//! microseconds a method.
//!
//! Its code keeps a method's registers in its frame, counts what the interpreter would, and handles
//! only the cases that the method has met so far. For any other it calls the runtime's full step,
//! and goes on with the next instruction. So it assumes nothing, and never deoptimises. Code that
//! does this often is compiled again.
//!
//! | Module | Its job |
//! |---|---|
//! | `compile` | From the register IR to the assembler's operations |
//! | `callback` | All that baseline code leaves to Rust |
//!
//! This crate is internal to dexlift: its items may change in any release.
#![doc(hidden)]

mod callback;
mod compile;

use std::fmt::Write;
use std::io;
use std::num::NonZeroUsize;

use callback::Stubs;
use compile::{Mark, Translation};
use dex_format::text;
use dex_machine::CodeCache;
use dex_machine::op::Op;
use dex_runtime::execution::baseline::{BaselineCode, ResumePoint, Stop};
use dex_runtime::{MethodRef, Vm};

/// What to compile.
#[derive(Clone, Copy)]
pub struct Request {
    /// A verified method.
    pub method: MethodRef,
    /// How many unforeseen cases the code meets before it tells the tiering policy.
    pub patience: u32,
    /// Whether a callee may be inlined without the ways that it has never gone.
    pub prunes_callees: bool,
}

/// The baseline compiler of one VM. Any of its Java threads may use it, and none is blocked by
/// that.
pub struct Compiler {
    vm: &'static Vm,
    cache: &'static CodeCache,
    stubs: Stubs,
}

/// Code that is ready to run, but that nothing calls yet.
pub struct Compiled {
    vm: &'static Vm,
    code: &'static BaselineCode,
}

impl Compiled {
    /// What the runtime knows of it.
    pub fn code(&self) -> &'static BaselineCode {
        self.code
    }

    /// Makes it the method's baseline code. This must not race with another change to the method's
    /// code.
    pub fn install(&self) {
        // SAFETY: the compiler has made it from that method, and put it in the VM's cache.
        unsafe { self.code.install(self.vm) }
    }
}

impl Compiler {
    /// A compiler that puts its code in a VM's cache.
    ///
    /// # Errors
    ///
    /// If the cache is full.
    pub fn new(vm: &'static Vm, cache: &'static CodeCache) -> io::Result<Compiler> {
        let stubs = Stubs::new(cache)?;
        Ok(Compiler { vm, cache, stubs })
    }

    /// Compiles a method. It runs no Java code.
    ///
    /// # Errors
    ///
    /// If the method is too large, or the cache is full.
    pub fn compile(&self, request: Request) -> io::Result<Compiled> {
        let translation = compile::translate(self.vm, &self.stubs, request)?;
        let assembled = self.cache.assemble(&translation.function)?;
        let range = self.cache.install(&assembled)?;

        let stop = |mark: &Mark| Stop {
            offset: assembled.offset(mark.after_call),
            pc: mark.pc,
            reason: mark.reason,
        };
        let resume_point = |(index, &cached)| ResumePoint {
            offset: assembled.offset(translation.first_instruction.plus(index)),
            cached,
        };
        let code = self.vm.arena.keep(BaselineCode {
            method: request.method,
            start: NonZeroUsize::new(range.start).expect("code is not at address 0"),
            size: range.len(),
            frame_bytes: translation.function.frame_bytes(),
            take_over: translation.take_over.map(|label| assembled.offset(label)),
            stops: translation.marks.iter().map(stop).collect(),
            resume_points: translation
                .cached
                .iter()
                .enumerate()
                .map(resume_point)
                .collect(),
            patience: request.patience.into(),
        });
        Ok(Compiled { vm: self.vm, code })
    }

    /// The operations that a method would be compiled to, under the instructions that they are for.
    ///
    /// # Errors
    ///
    /// If the method is too large.
    pub fn listing(&self, request: Request) -> io::Result<String> {
        let Translation {
            function,
            first_instruction,
            ..
        } = compile::translate(self.vm, &self.stubs, request)?;
        let method = request.method;
        let body = method.verified_body().expect("it has been translated");
        let source = text::ir(&*method.pool().unit, &body.code).to_string();
        let instructions: Vec<&str> = source
            .lines()
            .map(str::trim)
            .filter(|line| line.starts_with('@'))
            .collect();

        let mut listing = String::new();
        for op in function.ops {
            // Writing to a string cannot fail.
            let _ = match op {
                Op::Bind(label) => {
                    let index = label.after(first_instruction);
                    match index.and_then(|index| instructions.get(index)) {
                        Some(instruction) => writeln!(listing, "{op} ; {instruction}"),
                        None => writeln!(listing, "{op}"),
                    }
                }
                _ => writeln!(listing, "  {op}"),
            };
        }
        Ok(listing)
    }
}
