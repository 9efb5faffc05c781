//! The instruction set, stated once. The decoder and the disassembler both read this table, and an
//! instruction's flow is that of the IR form that its row names.

use crate::ir::{Access, BinOp, CmpOp, Cond, InvokeKind, Num, UnOp, Width};

/// How operands are laid out, named as in the Dalvik specification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
#[rustfmt::skip]
pub enum Format {
    F10x, F12x, F11n, F11x, F10t,
    F20t, F22x, F21t, F21s, F21h, F21c, F23x, F22b, F22t, F22s, F22c,
    F30t, F32x, F31i, F31t, F31c, F35c, F3rc,
    F45cc, F4rcc,
    F51l,
}

impl Format {
    /// The length of an instruction, in 16-bit units.
    pub fn units(self) -> usize {
        use Format::*;
        match self {
            F10x | F12x | F11n | F11x | F10t => 1,
            F20t | F22x | F21t | F21s | F21h | F21c | F23x | F22b | F22t | F22s | F22c => 2,
            F30t | F32x | F31i | F31t | F31c | F35c | F3rc => 3,
            F45cc | F4rcc => 4,
            F51l => 5,
        }
    }

    /// How many registers the instruction names, apart from an argument list.
    pub fn registers(self) -> usize {
        use Format::*;
        match self {
            F10x | F10t | F20t | F30t | F35c | F3rc | F45cc | F4rcc => 0,
            F11n | F11x | F21t | F21s | F21h | F21c | F31i | F31t | F31c | F51l => 1,
            F12x | F22x | F32x | F22b | F22t | F22s | F22c => 2,
            F23x => 3,
        }
    }

    /// Whether the instruction has an argument list.
    pub fn has_arguments(self) -> bool {
        matches!(
            self,
            Format::F35c | Format::F3rc | Format::F45cc | Format::F4rcc
        )
    }
}

/// What an opcode does: the IR form that it decodes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Op {
    Nop,
    Move(Width),
    MoveResult(Width),
    MoveException,
    ReturnVoid,
    Return(Width),
    Const,
    ConstWide,
    ConstString,
    ConstClass,
    ConstMethodHandle,
    ConstMethodType,
    MonitorEnter,
    MonitorExit,
    CheckCast,
    InstanceOf,
    ArrayLength,
    NewInstance,
    NewArray,
    FilledNewArray,
    FillArrayData,
    Throw,
    Goto,
    PackedSwitch,
    SparseSwitch,
    Cmp(CmpOp),
    If(Cond),
    IfZero(Cond),
    ArrayGet(Access),
    ArrayPut(Access),
    InstanceGet(Access),
    InstancePut(Access),
    StaticGet(Access),
    StaticPut(Access),
    Invoke(InvokeKind),
    InvokePolymorphic,
    InvokeCustom,
    Unary(UnOp),
    Binary(BinOp, Num),
    BinaryLit(BinOp),
}

/// What the operand that is not a register means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Operand {
    None,
    Literal,
    /// The distance to an instruction or a payload.
    Offset,
    String,
    Type,
    Field,
    Method,
    MethodAndProto,
    Proto,
    MethodHandle,
    CallSite,
}

impl Op {
    /// The meaning of the operand that is not a register.
    pub fn operand(self) -> Operand {
        use Op::*;
        match self {
            Nop | Move(_) | MoveResult(_) | MoveException | ReturnVoid | Return(_)
            | MonitorEnter | MonitorExit | ArrayLength | Throw | Cmp(_) | ArrayGet(_)
            | ArrayPut(_) | Unary(_) | Binary(..) => Operand::None,
            Const | ConstWide | BinaryLit(_) => Operand::Literal,
            FillArrayData | Goto | PackedSwitch | SparseSwitch | If(_) | IfZero(_) => {
                Operand::Offset
            }
            ConstString => Operand::String,
            ConstClass | CheckCast | InstanceOf | NewInstance | NewArray | FilledNewArray => {
                Operand::Type
            }
            InstanceGet(_) | InstancePut(_) | StaticGet(_) | StaticPut(_) => Operand::Field,
            Invoke(_) => Operand::Method,
            InvokePolymorphic => Operand::MethodAndProto,
            ConstMethodType => Operand::Proto,
            ConstMethodHandle => Operand::MethodHandle,
            InvokeCustom => Operand::CallSite,
        }
    }
}

/// One row of the instruction set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Opcode {
    pub name: &'static str,
    pub format: Format,
    pub op: Op,
}

macro_rules! opcodes {
    ($($code:literal $name:literal $format:ident $op:expr;)*) => {
        /// Every opcode, by its number; unused numbers are `None`.
        pub static OPCODES: [Option<Opcode>; 256] = {
            use {BinOp::*, Cond::*, InvokeKind::*, Num::*, Op::*, UnOp::*};
            let mut table = [None; 256];
            $(table[$code] = Some(Opcode { name: $name, format: Format::$format, op: $op });)*
            table
        };
    };
}

opcodes! {
    0x00 "nop"                       F10x  Nop;
    0x01 "move"                      F12x  Move(Width::Narrow);
    0x02 "move/from16"               F22x  Move(Width::Narrow);
    0x03 "move/16"                   F32x  Move(Width::Narrow);
    0x04 "move-wide"                 F12x  Move(Width::Wide);
    0x05 "move-wide/from16"          F22x  Move(Width::Wide);
    0x06 "move-wide/16"              F32x  Move(Width::Wide);
    0x07 "move-object"               F12x  Move(Width::Object);
    0x08 "move-object/from16"        F22x  Move(Width::Object);
    0x09 "move-object/16"            F32x  Move(Width::Object);
    0x0a "move-result"               F11x  MoveResult(Width::Narrow);
    0x0b "move-result-wide"          F11x  MoveResult(Width::Wide);
    0x0c "move-result-object"        F11x  MoveResult(Width::Object);
    0x0d "move-exception"            F11x  MoveException;
    0x0e "return-void"               F10x  ReturnVoid;
    0x0f "return"                    F11x  Return(Width::Narrow);
    0x10 "return-wide"               F11x  Return(Width::Wide);
    0x11 "return-object"             F11x  Return(Width::Object);
    0x12 "const/4"                   F11n  Const;
    0x13 "const/16"                  F21s  Const;
    0x14 "const"                     F31i  Const;
    0x15 "const/high16"              F21h  Const;
    0x16 "const-wide/16"             F21s  ConstWide;
    0x17 "const-wide/32"             F31i  ConstWide;
    0x18 "const-wide"                F51l  ConstWide;
    0x19 "const-wide/high16"         F21h  ConstWide;
    0x1a "const-string"              F21c  ConstString;
    0x1b "const-string/jumbo"        F31c  ConstString;
    0x1c "const-class"               F21c  ConstClass;
    0x1d "monitor-enter"             F11x  MonitorEnter;
    0x1e "monitor-exit"              F11x  MonitorExit;
    0x1f "check-cast"                F21c  CheckCast;
    0x20 "instance-of"               F22c  InstanceOf;
    0x21 "array-length"              F12x  ArrayLength;
    0x22 "new-instance"              F21c  NewInstance;
    0x23 "new-array"                 F22c  NewArray;
    0x24 "filled-new-array"          F35c  FilledNewArray;
    0x25 "filled-new-array/range"    F3rc  FilledNewArray;
    0x26 "fill-array-data"           F31t  FillArrayData;
    0x27 "throw"                     F11x  Throw;
    0x28 "goto"                      F10t  Goto;
    0x29 "goto/16"                   F20t  Goto;
    0x2a "goto/32"                   F30t  Goto;
    0x2b "packed-switch"             F31t  PackedSwitch;
    0x2c "sparse-switch"             F31t  SparseSwitch;
    0x2d "cmpl-float"                F23x  Cmp(CmpOp::FloatL);
    0x2e "cmpg-float"                F23x  Cmp(CmpOp::FloatG);
    0x2f "cmpl-double"               F23x  Cmp(CmpOp::DoubleL);
    0x30 "cmpg-double"               F23x  Cmp(CmpOp::DoubleG);
    0x31 "cmp-long"                  F23x  Cmp(CmpOp::Long);
    0x32 "if-eq"                     F22t  If(Eq);
    0x33 "if-ne"                     F22t  If(Ne);
    0x34 "if-lt"                     F22t  If(Lt);
    0x35 "if-ge"                     F22t  If(Ge);
    0x36 "if-gt"                     F22t  If(Gt);
    0x37 "if-le"                     F22t  If(Le);
    0x38 "if-eqz"                    F21t  IfZero(Eq);
    0x39 "if-nez"                    F21t  IfZero(Ne);
    0x3a "if-ltz"                    F21t  IfZero(Lt);
    0x3b "if-gez"                    F21t  IfZero(Ge);
    0x3c "if-gtz"                    F21t  IfZero(Gt);
    0x3d "if-lez"                    F21t  IfZero(Le);
    0x44 "aget"                      F23x  ArrayGet(Access::Word);
    0x45 "aget-wide"                 F23x  ArrayGet(Access::Wide);
    0x46 "aget-object"               F23x  ArrayGet(Access::Object);
    0x47 "aget-boolean"              F23x  ArrayGet(Access::Boolean);
    0x48 "aget-byte"                 F23x  ArrayGet(Access::Byte);
    0x49 "aget-char"                 F23x  ArrayGet(Access::Char);
    0x4a "aget-short"                F23x  ArrayGet(Access::Short);
    0x4b "aput"                      F23x  ArrayPut(Access::Word);
    0x4c "aput-wide"                 F23x  ArrayPut(Access::Wide);
    0x4d "aput-object"               F23x  ArrayPut(Access::Object);
    0x4e "aput-boolean"              F23x  ArrayPut(Access::Boolean);
    0x4f "aput-byte"                 F23x  ArrayPut(Access::Byte);
    0x50 "aput-char"                 F23x  ArrayPut(Access::Char);
    0x51 "aput-short"                F23x  ArrayPut(Access::Short);
    0x52 "iget"                      F22c  InstanceGet(Access::Word);
    0x53 "iget-wide"                 F22c  InstanceGet(Access::Wide);
    0x54 "iget-object"               F22c  InstanceGet(Access::Object);
    0x55 "iget-boolean"              F22c  InstanceGet(Access::Boolean);
    0x56 "iget-byte"                 F22c  InstanceGet(Access::Byte);
    0x57 "iget-char"                 F22c  InstanceGet(Access::Char);
    0x58 "iget-short"                F22c  InstanceGet(Access::Short);
    0x59 "iput"                      F22c  InstancePut(Access::Word);
    0x5a "iput-wide"                 F22c  InstancePut(Access::Wide);
    0x5b "iput-object"               F22c  InstancePut(Access::Object);
    0x5c "iput-boolean"              F22c  InstancePut(Access::Boolean);
    0x5d "iput-byte"                 F22c  InstancePut(Access::Byte);
    0x5e "iput-char"                 F22c  InstancePut(Access::Char);
    0x5f "iput-short"                F22c  InstancePut(Access::Short);
    0x60 "sget"                      F21c  StaticGet(Access::Word);
    0x61 "sget-wide"                 F21c  StaticGet(Access::Wide);
    0x62 "sget-object"               F21c  StaticGet(Access::Object);
    0x63 "sget-boolean"              F21c  StaticGet(Access::Boolean);
    0x64 "sget-byte"                 F21c  StaticGet(Access::Byte);
    0x65 "sget-char"                 F21c  StaticGet(Access::Char);
    0x66 "sget-short"                F21c  StaticGet(Access::Short);
    0x67 "sput"                      F21c  StaticPut(Access::Word);
    0x68 "sput-wide"                 F21c  StaticPut(Access::Wide);
    0x69 "sput-object"               F21c  StaticPut(Access::Object);
    0x6a "sput-boolean"              F21c  StaticPut(Access::Boolean);
    0x6b "sput-byte"                 F21c  StaticPut(Access::Byte);
    0x6c "sput-char"                 F21c  StaticPut(Access::Char);
    0x6d "sput-short"                F21c  StaticPut(Access::Short);
    0x6e "invoke-virtual"            F35c  Invoke(Virtual);
    0x6f "invoke-super"              F35c  Invoke(Super);
    0x70 "invoke-direct"             F35c  Invoke(Direct);
    0x71 "invoke-static"             F35c  Invoke(Static);
    0x72 "invoke-interface"          F35c  Invoke(Interface);
    0x74 "invoke-virtual/range"      F3rc  Invoke(Virtual);
    0x75 "invoke-super/range"        F3rc  Invoke(Super);
    0x76 "invoke-direct/range"       F3rc  Invoke(Direct);
    0x77 "invoke-static/range"       F3rc  Invoke(Static);
    0x78 "invoke-interface/range"    F3rc  Invoke(Interface);
    0x7b "neg-int"                   F12x  Unary(Neg(Int));
    0x7c "not-int"                   F12x  Unary(Not(Int));
    0x7d "neg-long"                  F12x  Unary(Neg(Long));
    0x7e "not-long"                  F12x  Unary(Not(Long));
    0x7f "neg-float"                 F12x  Unary(Neg(Float));
    0x80 "neg-double"                F12x  Unary(Neg(Double));
    0x81 "int-to-long"               F12x  Unary(Convert(Int, Long));
    0x82 "int-to-float"              F12x  Unary(Convert(Int, Float));
    0x83 "int-to-double"             F12x  Unary(Convert(Int, Double));
    0x84 "long-to-int"               F12x  Unary(Convert(Long, Int));
    0x85 "long-to-float"             F12x  Unary(Convert(Long, Float));
    0x86 "long-to-double"            F12x  Unary(Convert(Long, Double));
    0x87 "float-to-int"              F12x  Unary(Convert(Float, Int));
    0x88 "float-to-long"             F12x  Unary(Convert(Float, Long));
    0x89 "float-to-double"           F12x  Unary(Convert(Float, Double));
    0x8a "double-to-int"             F12x  Unary(Convert(Double, Int));
    0x8b "double-to-long"            F12x  Unary(Convert(Double, Long));
    0x8c "double-to-float"           F12x  Unary(Convert(Double, Float));
    0x8d "int-to-byte"               F12x  Unary(IntToByte);
    0x8e "int-to-char"               F12x  Unary(IntToChar);
    0x8f "int-to-short"              F12x  Unary(IntToShort);
    0x90 "add-int"                   F23x  Binary(Add, Int);
    0x91 "sub-int"                   F23x  Binary(Sub, Int);
    0x92 "mul-int"                   F23x  Binary(Mul, Int);
    0x93 "div-int"                   F23x  Binary(Div, Int);
    0x94 "rem-int"                   F23x  Binary(Rem, Int);
    0x95 "and-int"                   F23x  Binary(And, Int);
    0x96 "or-int"                    F23x  Binary(Or, Int);
    0x97 "xor-int"                   F23x  Binary(Xor, Int);
    0x98 "shl-int"                   F23x  Binary(Shl, Int);
    0x99 "shr-int"                   F23x  Binary(Shr, Int);
    0x9a "ushr-int"                  F23x  Binary(Ushr, Int);
    0x9b "add-long"                  F23x  Binary(Add, Long);
    0x9c "sub-long"                  F23x  Binary(Sub, Long);
    0x9d "mul-long"                  F23x  Binary(Mul, Long);
    0x9e "div-long"                  F23x  Binary(Div, Long);
    0x9f "rem-long"                  F23x  Binary(Rem, Long);
    0xa0 "and-long"                  F23x  Binary(And, Long);
    0xa1 "or-long"                   F23x  Binary(Or, Long);
    0xa2 "xor-long"                  F23x  Binary(Xor, Long);
    0xa3 "shl-long"                  F23x  Binary(Shl, Long);
    0xa4 "shr-long"                  F23x  Binary(Shr, Long);
    0xa5 "ushr-long"                 F23x  Binary(Ushr, Long);
    0xa6 "add-float"                 F23x  Binary(Add, Float);
    0xa7 "sub-float"                 F23x  Binary(Sub, Float);
    0xa8 "mul-float"                 F23x  Binary(Mul, Float);
    0xa9 "div-float"                 F23x  Binary(Div, Float);
    0xaa "rem-float"                 F23x  Binary(Rem, Float);
    0xab "add-double"                F23x  Binary(Add, Double);
    0xac "sub-double"                F23x  Binary(Sub, Double);
    0xad "mul-double"                F23x  Binary(Mul, Double);
    0xae "div-double"                F23x  Binary(Div, Double);
    0xaf "rem-double"                F23x  Binary(Rem, Double);
    0xb0 "add-int/2addr"             F12x  Binary(Add, Int);
    0xb1 "sub-int/2addr"             F12x  Binary(Sub, Int);
    0xb2 "mul-int/2addr"             F12x  Binary(Mul, Int);
    0xb3 "div-int/2addr"             F12x  Binary(Div, Int);
    0xb4 "rem-int/2addr"             F12x  Binary(Rem, Int);
    0xb5 "and-int/2addr"             F12x  Binary(And, Int);
    0xb6 "or-int/2addr"              F12x  Binary(Or, Int);
    0xb7 "xor-int/2addr"             F12x  Binary(Xor, Int);
    0xb8 "shl-int/2addr"             F12x  Binary(Shl, Int);
    0xb9 "shr-int/2addr"             F12x  Binary(Shr, Int);
    0xba "ushr-int/2addr"            F12x  Binary(Ushr, Int);
    0xbb "add-long/2addr"            F12x  Binary(Add, Long);
    0xbc "sub-long/2addr"            F12x  Binary(Sub, Long);
    0xbd "mul-long/2addr"            F12x  Binary(Mul, Long);
    0xbe "div-long/2addr"            F12x  Binary(Div, Long);
    0xbf "rem-long/2addr"            F12x  Binary(Rem, Long);
    0xc0 "and-long/2addr"            F12x  Binary(And, Long);
    0xc1 "or-long/2addr"             F12x  Binary(Or, Long);
    0xc2 "xor-long/2addr"            F12x  Binary(Xor, Long);
    0xc3 "shl-long/2addr"            F12x  Binary(Shl, Long);
    0xc4 "shr-long/2addr"            F12x  Binary(Shr, Long);
    0xc5 "ushr-long/2addr"           F12x  Binary(Ushr, Long);
    0xc6 "add-float/2addr"           F12x  Binary(Add, Float);
    0xc7 "sub-float/2addr"           F12x  Binary(Sub, Float);
    0xc8 "mul-float/2addr"           F12x  Binary(Mul, Float);
    0xc9 "div-float/2addr"           F12x  Binary(Div, Float);
    0xca "rem-float/2addr"           F12x  Binary(Rem, Float);
    0xcb "add-double/2addr"          F12x  Binary(Add, Double);
    0xcc "sub-double/2addr"          F12x  Binary(Sub, Double);
    0xcd "mul-double/2addr"          F12x  Binary(Mul, Double);
    0xce "div-double/2addr"          F12x  Binary(Div, Double);
    0xcf "rem-double/2addr"          F12x  Binary(Rem, Double);
    0xd0 "add-int/lit16"             F22s  BinaryLit(Add);
    0xd1 "rsub-int"                  F22s  BinaryLit(Rsub);
    0xd2 "mul-int/lit16"             F22s  BinaryLit(Mul);
    0xd3 "div-int/lit16"             F22s  BinaryLit(Div);
    0xd4 "rem-int/lit16"             F22s  BinaryLit(Rem);
    0xd5 "and-int/lit16"             F22s  BinaryLit(And);
    0xd6 "or-int/lit16"              F22s  BinaryLit(Or);
    0xd7 "xor-int/lit16"             F22s  BinaryLit(Xor);
    0xd8 "add-int/lit8"              F22b  BinaryLit(Add);
    0xd9 "rsub-int/lit8"             F22b  BinaryLit(Rsub);
    0xda "mul-int/lit8"              F22b  BinaryLit(Mul);
    0xdb "div-int/lit8"              F22b  BinaryLit(Div);
    0xdc "rem-int/lit8"              F22b  BinaryLit(Rem);
    0xdd "and-int/lit8"              F22b  BinaryLit(And);
    0xde "or-int/lit8"               F22b  BinaryLit(Or);
    0xdf "xor-int/lit8"              F22b  BinaryLit(Xor);
    0xe0 "shl-int/lit8"              F22b  BinaryLit(Shl);
    0xe1 "shr-int/lit8"              F22b  BinaryLit(Shr);
    0xe2 "ushr-int/lit8"             F22b  BinaryLit(Ushr);
    0xfa "invoke-polymorphic"        F45cc InvokePolymorphic;
    0xfb "invoke-polymorphic/range"  F4rcc InvokePolymorphic;
    0xfc "invoke-custom"             F35c  InvokeCustom;
    0xfd "invoke-custom/range"       F3rc  InvokeCustom;
    0xfe "const-method-handle"       F21c  ConstMethodHandle;
    0xff "const-method-type"         F21c  ConstMethodType;
}
