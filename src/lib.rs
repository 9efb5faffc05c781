//! A Dalvik virtual machine.
