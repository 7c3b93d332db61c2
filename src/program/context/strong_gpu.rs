//! Asks a Windows laptop that has two GPUs to use the discrete one.
//!
//! NVIDIA's and AMD's drivers look for these two numbers among the program's exports. Only `main.rs`
//! includes this file: a program that uses the library decides for itself.

#![expect(unsafe_code, reason = "rustc has no other way to export a symbol from a program")]

std::arch::global_asm!(
    ".section .rdata,\"dr\"",
    ".balign 4",
    ".globl NvOptimusEnablement",
    "NvOptimusEnablement: .long 1",
    ".globl AmdPowerXpressRequestHighPerformance",
    "AmdPowerXpressRequestHighPerformance: .long 1",
    ".section .drectve,\"yn\"",
    ".ascii \" -export:NvOptimusEnablement,data -export:AmdPowerXpressRequestHighPerformance,data\"",
    ".text",
);
