//! Calls, and the instructions that become calls.

use dex_format::descriptor::{parameters, return_type};
use dex_format::ir::{Access, Insn, InvokeKind, Reg, Width};

use super::Translator;
use super::stack::Value;
use crate::descriptors::{self, size};
use crate::desugar::{Concat, Piece, Site};
use crate::{Error, Result};

/// The operand of `newarray` for `int`.
const INT_ELEMENT: u8 = 10;

impl Translator<'_> {
    /// The registers of some popped values, after `first`.
    fn argument_list(&mut self, first: Option<Reg>, values: &[Value]) -> Box<[Reg]> {
        let count: u16 = values.iter().map(|value| size(value.width)).sum();
        let mut args = Vec::with_capacity(usize::from(count) + usize::from(first.is_some()));
        args.extend(first);
        for &value in values {
            let reg = self.register(value);
            args.extend((reg.0..reg.0 + size(value.width)).map(Reg));
        }
        args.into()
    }

    /// Emits a call and takes its result, unless the next instruction would drop it.
    fn call(&mut self, insn: Insn, signature: &str) -> Result<()> {
        let result = return_type(signature);
        let width = descriptors::width(result);
        let next = self.reader.position;
        let pop = if width == Width::Wide { 0x58 } else { 0x57 };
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
            0xb6 => InvokeKind::Virtual,
            0xb7 if target.name == "<init>" => InvokeKind::Direct,
            0xb7 if self.pool.type_descriptor(target.class)?
                == self.pool.class(self.file.this)? =>
            {
                InvokeKind::Direct
            }
            0xb7 => InvokeKind::Super,
            0xb8 => InvokeKind::Static,
            _ => self.reader.u16().map(|_| InvokeKind::Interface)?,
        };
        let values = self.pop_slots(descriptors::argument_registers(
            target.signature,
            kind == InvokeKind::Static,
        )?)?;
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

    pub(super) fn invoke_dynamic(&mut self) -> Result<()> {
        let site = self.pool.call_site_index(self.reader.u16()?)?;
        self.reader.u16()?;
        let (_, _, signature) = self.pool.call_site(site)?;
        let values = self.pop_slots(descriptors::argument_registers(signature, true)?)?;
        if !values
            .iter()
            .map(|value| value.width)
            .eq(parameters(signature).map(descriptors::width))
        {
            return Err(Error::new(
                "the operand stack does not hold the call site's arguments",
            ));
        }
        match self.file.desugared.site(site)? {
            Site::Custom => {
                let args = self.argument_list(None, &values);
                self.call(Insn::InvokeCustom { site, args }, signature)
            }
            &Site::Static(method) => {
                let args = self.argument_list(None, &values);
                self.call(
                    Insn::Invoke {
                        kind: InvokeKind::Static,
                        method,
                        args,
                    },
                    signature,
                )
            }
            &Site::Singleton(field) => self.produce(Width::Object, |dst| Insn::StaticGet {
                access: Access::Object,
                dst,
                field,
            }),
            &Site::New(ty, method) => {
                let src = self.frame.scratch;
                let args = self.argument_list(Some(src), &values);
                self.emit(Insn::NewInstance { dst: src, ty });
                self.emit(Insn::Invoke {
                    kind: InvokeKind::Direct,
                    method,
                    args,
                });
                self.produce(Width::Object, |dst| Insn::Move {
                    width: Width::Object,
                    dst,
                    src,
                })
            }
            Site::Concat(concat) => self.concatenate(concat, &values, signature),
        }
    }

    fn concatenate(&mut self, concat: &Concat, values: &[Value], signature: &str) -> Result<()> {
        let (builder, text) = (self.frame.scratch, Reg(self.frame.scratch.0 + 1));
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
        self.call(
            Insn::Invoke {
                kind: InvokeKind::Virtual,
                method: concat.finish,
                args: [builder].into(),
            },
            signature,
        )
    }

    pub(super) fn new_multi_array(&mut self) -> Result<()> {
        let ty = self.type_operand()?;
        let dimensions = self.reader.u8()?;
        let values = self.pop_slots(dimensions.into())?;
        let args = self.argument_list(None, &values);
        let (class, lengths) = (self.frame.scratch, Reg(self.frame.scratch.0 + 1));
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
        self.emit(Insn::MoveResult {
            width: Width::Object,
            dst: class,
        });
        self.emit(Insn::CheckCast { object: class, ty });
        self.emit(Insn::Move {
            width: Width::Object,
            dst,
            src: class,
        });
        Ok(())
    }
}
