//! The opcodes that the generator writes. Where an instruction has variants, this is the first.

pub const MOVE_FROM16: u16 = 0x02;
pub const MOVE_RESULT: u16 = 0x0a;
pub const MOVE_EXCEPTION: u16 = 0x0d;
pub const RETURN_VOID: u16 = 0x0e;
pub const RETURN: u16 = 0x0f;
pub const CONST_4: u16 = 0x12;
pub const CONST: u16 = 0x14;
pub const CONST_WIDE: u16 = 0x18;
pub const CONST_CLASS: u16 = 0x1c;
pub const MONITOR_ENTER: u16 = 0x1d;
pub const MONITOR_EXIT: u16 = 0x1e;
pub const CHECK_CAST: u16 = 0x1f;
pub const INSTANCE_OF: u16 = 0x20;
pub const ARRAY_LENGTH: u16 = 0x21;
pub const NEW_INSTANCE: u16 = 0x22;
pub const NEW_ARRAY: u16 = 0x23;
pub const FILLED_NEW_ARRAY_RANGE: u16 = 0x25;
pub const THROW: u16 = 0x27;
pub const GOTO_16: u16 = 0x29;
pub const PACKED_SWITCH: u16 = 0x2b;
pub const CMPL_FLOAT: u16 = 0x2d;
pub const CMPL_DOUBLE: u16 = 0x2f;
pub const CMP_LONG: u16 = 0x31;
pub const IF_EQ: u16 = 0x32;
pub const IF_EQZ: u16 = 0x38;
pub const AGET: u16 = 0x44;
pub const APUT: u16 = 0x4b;
pub const IGET: u16 = 0x52;
pub const IPUT: u16 = 0x59;
pub const SGET: u16 = 0x60;
pub const SPUT: u16 = 0x67;
pub const INVOKE_VIRTUAL_RANGE: u16 = 0x74;
pub const INVOKE_DIRECT_RANGE: u16 = 0x76;
pub const INVOKE_STATIC_RANGE: u16 = 0x77;
pub const INVOKE_INTERFACE_RANGE: u16 = 0x78;
pub const INT_TO_LONG: u16 = 0x81;
pub const INT_TO_BYTE: u16 = 0x8d;
pub const INT_TO_CHAR: u16 = 0x8e;
pub const INT_TO_SHORT: u16 = 0x8f;
pub const ADD_INT_LIT8: u16 = 0xd8;

/// These are for `int`, `long`, `float` and `double`.
pub const NEG: [u16; 4] = [0x7b, 0x7d, 0x7f, 0x80];
pub const ADD: [u16; 4] = [0x90, 0x9b, 0xa6, 0xab];

/// The first unit of the table of a `packed-switch`.
pub const PACKED_SWITCH_PAYLOAD: u16 = 0x0100;
