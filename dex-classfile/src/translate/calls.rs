//! Calls, and the instructions that become calls.

use dex_format::bail;
use dex_format::descriptor::{parameters, return_type};
use dex_format::ir::{Access, Insn, InvokeKind, Reg, Width};
use dex_format::unit::MethodSymbol;

use super::stack::StackValue;
use super::{MethodTranslator, opcode};
use crate::Result;
use crate::descriptors;
use crate::desugar::{Concat, Piece, Replacement};

/// The operand of `newarray` for `int`.
const INT_ELEMENT: u8 = 10;

impl MethodTranslator<'_> {
    /// The registers of some popped values, after `first`.
    fn argument_list(&mut self, first: Option<Reg>, values: &[StackValue]) -> Box<[Reg]> {
        let count: u16 = values.iter().map(|value| value.width.size()).sum();
        let mut args = Vec::with_capacity(usize::from(count) + usize::from(first.is_some()));
        args.extend(first);
        for &value in values {
            let reg = self.register(value);
            args.extend((reg.0..reg.0 + value.width.size()).map(Reg));
        }
        args.into()
    }

    /// Emits a call and takes its result, unless the next instruction would drop it.
    fn call(&mut self, insn: Insn, signature: &str) -> Result<()> {
        let result = return_type(signature);
        let width = Width::of(result);
        let next = self.reader.position;
        let pop = if width == Width::Wide {
            opcode::POP2
        } else {
            opcode::POP
        };
        if result == "V" {
            self.emit(insn);
        } else if self.bytecode.get(next) == Some(&pop) && !self.starts_block[next] {
            self.reader.position += 1;
            self.emit(insn);
        } else {
            let dst = self.push_result(width)?;
            self.emit(insn);
            self.emit(Insn::MoveResult { width, dst });
        }
        Ok(())
    }

    pub(super) fn invoke(&mut self, opcode: u8) -> Result<()> {
        let method = self.pool.method_index(self.reader.u16()?)?;
        let target = self.pool.method_as_called(method)?;
        let kind = match opcode {
            opcode::INVOKEVIRTUAL => InvokeKind::Virtual,
            opcode::INVOKESPECIAL => self.special_kind(&target)?,
            opcode::INVOKESTATIC => InvokeKind::Static,
            _ => {
                let _count_and_padding = self.reader.u16()?;
                InvokeKind::Interface
            }
        };
        let is_static = kind == InvokeKind::Static;
        let slots = descriptors::argument_registers(target.signature, is_static)?;
        let values = self.pop_slots(slots)?;
        let args = self.argument_list(None, &values);
        let insn = match self.pool.polymorphic_proto(method, &target)? {
            Some(proto) => Insn::InvokePolymorphic {
                method,
                proto,
                args,
            },
            None => Insn::Invoke { kind, method, args },
        };
        self.call(insn, target.signature)
    }

    /// `invokespecial` calls a constructor, a method of the class itself, or a supertype's.
    fn special_kind(&self, target: &MethodSymbol) -> Result<InvokeKind> {
        if target.name == "<init>" {
            return Ok(InvokeKind::Direct);
        }
        let class = self.pool.type_descriptor(target.class)?;
        if class == self.pool.class(self.file.this)? {
            Ok(InvokeKind::Direct)
        } else {
            Ok(InvokeKind::Super)
        }
    }

    pub(super) fn invoke_dynamic(&mut self) -> Result<()> {
        let site = self.pool.call_site_index(self.reader.u16()?)?;
        let _padding = self.reader.u16()?;
        let signature = self.pool.call_site(site)?.signature;
        let values = self.pop_slots(descriptors::argument_registers(signature, true)?)?;
        let found_widths = values.iter().map(|value| value.width);
        let wanted_widths = parameters(signature).map(Width::of);
        if !found_widths.eq(wanted_widths) {
            bail!("the operand stack does not hold the call site's arguments");
        }
        match self.file.desugared.site(site)? {
            Replacement::Custom => {
                let args = self.argument_list(None, &values);
                self.call(Insn::InvokeCustom { site, args }, signature)
            }
            &Replacement::Static(method) => {
                let args = self.argument_list(None, &values);
                let kind = InvokeKind::Static;
                self.call(Insn::Invoke { kind, method, args }, signature)
            }
            &Replacement::Singleton(field) => self.produce(Width::Object, |dst| Insn::StaticGet {
                access: Access::Object,
                dst,
                field,
            }),
            &Replacement::New { class, constructor } => {
                let src = self.frame.scratch;
                let args = self.argument_list(Some(src), &values);
                self.emit(Insn::NewInstance {
                    dst: src,
                    ty: class,
                });
                self.emit(Insn::Invoke {
                    kind: InvokeKind::Direct,
                    method: constructor,
                    args,
                });
                self.produce(Width::Object, |dst| Insn::Move {
                    width: Width::Object,
                    dst,
                    src,
                })
            }
            Replacement::Concat(concat) => self.concatenate(concat, &values, signature),
        }
    }

    fn concatenate(
        &mut self,
        concat: &Concat,
        values: &[StackValue],
        signature: &str,
    ) -> Result<()> {
        let [builder, text] = self.frame.scratch_pair();
        self.emit(Insn::NewInstance {
            dst: builder,
            ty: concat.builder,
        });
        self.emit(Insn::Invoke {
            kind: InvokeKind::Direct,
            method: concat.constructor,
            args: [builder].into(),
        });
        for &(piece, method) in &concat.pieces {
            let args = match piece {
                Piece::Argument(index) => self.argument_list(Some(builder), &values[index..=index]),
                Piece::Text(string) => {
                    self.emit(Insn::ConstString { dst: text, string });
                    [builder, text].into()
                }
            };
            self.emit(Insn::Invoke {
                kind: InvokeKind::Virtual,
                method,
                args,
            });
        }
        let finish = Insn::Invoke {
            kind: InvokeKind::Virtual,
            method: concat.finish,
            args: [builder].into(),
        };
        self.call(finish, signature)
    }

    /// `multianewarray`, as a call of the support class with the lengths in an array.
    pub(super) fn new_multi_array(&mut self) -> Result<()> {
        let ty = self.type_operand()?;
        let dimensions = self.reader.u8()?;
        let values = self.pop_slots(dimensions.into())?;
        let args = self.argument_list(None, &values);
        let [class, lengths] = self.frame.scratch_pair();
        self.emit(Insn::FilledNewArray {
            ty: self.pool.primitive_array_index(INT_ELEMENT)?,
            args,
        });
        self.emit(Insn::MoveResult {
            width: Width::Object,
            dst: lengths,
        });
        self.emit(Insn::ConstClass { dst: class, ty });
        let dst = self.push_result(Width::Object)?;
        let method = self.pool.new_multi_array_index();
        self.emit(Insn::Invoke {
            kind: InvokeKind::Static,
            method,
            args: [class, lengths].into(),
        });
        let array = class;
        self.emit(Insn::MoveResult {
            width: Width::Object,
            dst: array,
        });
        self.emit(Insn::CheckCast { object: array, ty });
        self.emit(Insn::Move {
            width: Width::Object,
            dst,
            src: array,
        });
        Ok(())
    }
}
