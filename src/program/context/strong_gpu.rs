//! Asks a Windows laptop that has two GPUs to use the discrete one.
//!
//! NVIDIA's and AMD's drivers look for these two numbers among the program's exports. Only
//! `main.rs` includes this file: a program that uses the library decides for itself.

#![expect(unsafe_code, reason = "rustc has no other way to export a symbol from a program")]

std::arch::global_asm!(
    // The read-only data section gets two 32-bit variables, each with the value 1.
    ".section .rdata,\"dr\"",
    ".balign 4",
    ".globl NvOptimusEnablement",
    "NvOptimusEnablement: .long 1",
    ".globl AmdPowerXpressRequestHighPerformance",
    "AmdPowerXpressRequestHighPerformance: .long 1",
    // The `.drectve` section holds options for the linker, and these two export the variables.
    ".section .drectve,\"yn\"",
    ".ascii \" -export:NvOptimusEnablement,data -export:AmdPowerXpressRequestHighPerformance,data\"",
    ".text",
);
