//! The fast paths of allocation: a bump of the thread's buffer, which is already zeroed.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use dex_runtime::ClassRef;
use dex_runtime::heap::layout::{self, block};
use dex_runtime::thread::offsets;

use super::Lowerer;
use super::branches::Way;
use crate::machine::prefetch;
use crate::ssa::Val;

/// A size for which no thread's buffer has room.
const NEVER_FITS: u64 = 1 << 32;
const CACHE_LINE: u64 = 64;
/// The most cache lines that one allocation asks for, and how many one of unknown size does.
const MOST_PREFETCHES: u64 = 4;
const USUAL_PREFETCHES: u64 = 3;

/// The bytes that an object takes.
#[derive(Clone, Copy)]
enum Size {
    Fixed(u64),
    Computed(Value),
}

impl Lowerer<'_, '_> {
    pub(super) fn new_instance(&mut self, class: ClassRef, slow: Block) -> Value {
        // Only the slow path registers an object for finalizing.
        let size = if class.is_finalizable {
            NEVER_FITS
        } else {
            class.instance_size.into()
        };
        let object = self.take_room(Size::Fixed(size), slow);
        let id = self.ins().iconst(I32, i64::from(class.id.0));
        self.write_header(object, id, None)
    }

    /// A negative length counts as a huge one, which never fits.
    pub(super) fn new_array(&mut self, node: Val, class: ClassRef, slow: Block) -> Value {
        let length = self.graph[node].args[0];
        let shift = class.element_shift();
        let size = match self.graph.number(length) {
            Some(length) => Size::Fixed(layout::array_size(length as u32, shift)),
            None => {
                let length = self.word(length);
                let bytes = self.ins().ishl_imm_u(length, i64::from(shift));
                self.array_size(bytes)
            }
        };
        let array = self.take_room(size, slow);
        let id = self.ins().iconst(I32, i64::from(class.id.0));
        let length = self.value(length);
        self.write_header(array, id, Some(length))
    }

    pub(super) fn new_array_of(&mut self, node: Val, slow: Block) -> Value {
        let component = self.arg(node, 0);
        let id = self.load_reference(component, block::ARRAY_CLASS);
        let id = self.unless_null(id, slow);
        // A shift looks only at the low bits of its distance, which are those of the size.
        let shape = self.load(I32, id, block::SHAPE);
        let length = self.word(self.graph[node].args[1]);
        let bytes = self.ins().ishl(length, shape);
        let size = self.array_size(bytes);
        let array = self.take_room(size, slow);
        let id = self.ins().ireduce(I32, id);
        let length = self.arg(node, 1);
        self.write_header(array, id, Some(length))
    }

    /// The size of an array whose elements take so many bytes.
    fn array_size(&mut self, bytes: Value) -> Size {
        let header_and_rounding = i64::from(layout::ARRAY_DATA + layout::ALIGN - 1);
        let padded = self.ins().iadd_imm_u(bytes, header_and_rounding);
        Size::Computed(self.ins().band_imm_s(padded, -i64::from(layout::ALIGN)))
    }

    fn take_room(&mut self, size: Size, slow: Block) -> Value {
        let (bytes, lines) = match size {
            Size::Fixed(bytes) => (self.long(bytes as i64), bytes.div_ceil(CACHE_LINE)),
            Size::Computed(bytes) => (bytes, USUAL_PREFETCHES),
        };
        let object = self.load_from_thread(I64, offsets::BUFFER_TOP);
        let top = self.ins().iadd(object, bytes);
        let end = self.load_from_thread(I64, offsets::BUFFER_END);
        let overflows = self.ins().icmp(IntCC::UnsignedGreaterThan, top, end);
        self.leave_if(overflows, Way::to(slow));
        self.store_in_thread(offsets::BUFFER_TOP, top);
        if prefetch::IS_SUPPORTED && !self.is_cold {
            self.prefetch_next_buffer(object, lines.min(MOST_PREFETCHES));
        }
        object
    }

    /// Asks for the same place in the thread's next buffer. Zeroing that then waits for no memory.
    fn prefetch_next_buffer(&mut self, object: Value, lines: u64) {
        let distance = self.load_from_thread(I64, offsets::NEXT_BUFFER_DISTANCE);
        let ahead = self.ins().iadd(object, distance);
        for line in 0..lines {
            let at = self.locate(ahead, (line * CACHE_LINE) as u32);
            self.ins()
                .uload8(I32, prefetch::FLAGS, at.base, at.displacement);
        }
    }

    fn write_header(&mut self, object: Value, class: Value, length: Option<Value>) -> Value {
        self.store(object, layout::CLASS_WORD, class);
        if let Some(length) = length {
            self.store(object, layout::ARRAY_LENGTH, length);
        }
        self.publish();
        object
    }
}
