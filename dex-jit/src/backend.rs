//! From an optimised graph to installed code whose frames the runtime can walk.

use std::ops::Range;

use cranelift_codegen::CompiledCode;
use dex_machine::CodeCache;
use dex_runtime::Vm;
use dex_runtime::execution::compiled::Safepoint;

use crate::kernel;
use crate::lower::{self, Lowered};
use crate::machine::convention::method_signature;
use crate::machine::{self, Assembled, FIRST_LOOP_MARK, FunctionAssembler};
use crate::ssa::Graph;
use crate::transitions::Transitions;
use crate::{Compiled, Declined, Options, Report};

/// Compiled frames are not probed, so they must be well within the reserve below the stack's limit.
const MAX_FRAME: u32 = 96 << 10;

pub struct Backend {
    vm: &'static Vm,
    assembler: FunctionAssembler,
    transitions: Transitions,
    pub base_is_free: bool,
    /// In stress mode, the offset of the countdown to the next failure of a guard.
    stress_counter: Option<u32>,
}

impl Backend {
    pub fn new(
        vm: &'static Vm,
        cache: &'static CodeCache,
        options: Options,
    ) -> Result<Backend, Declined> {
        let mut assembler = FunctionAssembler::new(&cache.memory)?;
        let transitions = Transitions::new(cache, &mut assembler)?;
        let stress_counter = if options.deopt_stress {
            vm.heap.take_fixed(4)
        } else {
            None
        };
        Ok(Backend {
            vm,
            assembler,
            transitions,
            base_is_free: machine::base_is_free(vm) && !options.portable,
            stress_counter,
        })
    }

    /// Forgets the function that a panic left half built.
    pub fn recover(&mut self) {
        self.assembler.recover();
    }

    /// Returns where the graph's code is.
    pub fn generate(
        &mut self,
        graph: &Graph,
        compiled: &'static Compiled,
        report: &mut Report,
    ) -> Result<Range<usize>, Declined> {
        let arguments = match compiled.request.loop_header {
            // The entry of a loop takes only the address of the interpreter's registers.
            Some(_) => 1,
            None => compiled.request.method.parameters().len(),
        };
        let mut kernels = Vec::new();
        let mut kernel_listings = String::new();
        for (index, kernel) in graph.kernels.iter().enumerate() {
            let mut listing = Report {
                asm: report.asm.as_ref().map(|_| String::new()),
                ..Report::default()
            };
            kernels.push(self.install_kernel(kernel, compiled, &mut listing)?);
            if let Some(text) = listing.asm {
                kernel_listings += &format!("kernel{index}:\n{text}");
            }
        }
        let code = self.compile(graph, arguments, kernels, compiled, report)?;
        if let Some(text) = &mut report.asm {
            *text += &kernel_listings;
        }
        Ok(code)
    }

    /// Takes a graph through Cranelift, given the entries of its kernels.
    fn compile(
        &mut self,
        graph: &Graph,
        arguments: usize,
        kernels: Vec<usize>,
        compiled: &'static Compiled,
        report: &mut Report,
    ) -> Result<Range<usize>, Declined> {
        let signature = method_signature(&self.assembler.module, arguments);
        let environment = lower::Environment {
            vm: self.vm,
            transitions: &self.transitions,
            kernels,
            base_is_free: self.base_is_free,
            stress_counter: self.stress_counter,
            compiled,
        };
        let lowered = self.assembler.start(signature, |builder, module| {
            lower::lower(graph, builder, module, &environment)
        });
        if let Some(text) = &mut report.clif {
            *text = self.assembler.clif();
        }
        if report.asm.is_some() {
            self.assembler.request_listing();
        }
        let assembled = self.assembler.finish(&lowered.loop_frequencies)?;
        if let Some(text) = &mut report.asm {
            *text = assembled.code.vcode.clone().unwrap_or_default();
        }
        register_safepoints(self.vm, &assembled, lowered)?;
        Ok(assembled.range)
    }

    /// Returns the kernel's entry.
    fn install_kernel(
        &mut self,
        graph: &Graph,
        compiled: &'static Compiled,
        report: &mut Report,
    ) -> Result<usize, Declined> {
        if graph.vector_bytes != kernel::WIDTH {
            return Ok(self.compile(graph, 0, Vec::new(), compiled, report)?.start);
        }
        let code = kernel::assemble(graph, self.base_is_free, report.asm.as_mut())
            .map_err(|why| Declined::new(format!("the compiler failed on a kernel: {why}")))?;
        self.assembler.install(&code)
    }
}

/// Tells the runtime what a frame holds at the return address of each safepoint's call.
fn register_safepoints(
    vm: &'static Vm,
    assembled: &Assembled,
    lowered: Lowered,
) -> Result<(), Declined> {
    let code = assembled.code;
    let safepoints: &[Safepoint] = vm.arena.keep(describe_safepoints(code, lowered)?);
    let calls = code.buffer.call_sites();
    let by_address = calls.filter_map(|call| {
        let index = safepoint_of_call(code, call.ret_addr)?;
        Some((assembled.return_address(call.ret_addr), &safepoints[index]))
    });
    // SAFETY: the offsets come from the layout that Cranelift gave this code's frame.
    unsafe { vm.code.add_safepoints(by_address) };
    Ok(())
}

/// Each safepoint, with its references located from the frame pointer.
fn describe_safepoints(code: &CompiledCode, lowered: Lowered) -> Result<Vec<Safepoint>, Declined> {
    let Some(layout) = code.buffer.frame_layout() else {
        return Err(Declined::new("Cranelift gave no frame layout"));
    };
    if layout.frame_to_fp_offset > MAX_FRAME {
        return Err(Declined::new(format!(
            "its frame would be more than {MAX_FRAME} bytes"
        )));
    }
    let area = layout.stackslots[lowered.frame_area].offset as i32;
    let base = area - layout.frame_to_fp_offset as i32;
    let described = lowered.safepoints.into_iter().map(|call| Safepoint {
        references: call.slots.iter().map(|&slot| base + slot as i32).collect(),
        frames: call.frames,
    });
    Ok(described.collect())
}

/// The number of the safepoint whose call returns to this offset, if the call is one. Lowering has
/// given each such call its number as a source location.
fn safepoint_of_call(code: &CompiledCode, return_offset: u32) -> Option<usize> {
    let locations = code.buffer.get_srclocs_sorted();
    let earlier = locations.partition_point(|location| location.end < return_offset);
    let location = locations.get(earlier)?;
    let mark = location.loc.bits();
    let is_safepoint = location.start < return_offset && mark < FIRST_LOOP_MARK;
    is_safepoint.then_some(mark as usize)
}
