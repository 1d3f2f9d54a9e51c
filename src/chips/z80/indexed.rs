//! The DD and FD prefixes, which put IX or IY in the place of HL.

use super::arithmetic::Operation;
use super::execution::Cpu;
use super::operands::Operand::{self, M};
use super::operands::{displace, high};
use super::threading::{IX_PREFIX, IY_PREFIX, Opcode};
use super::{After, Bus};

/// INC and DEC differ in the lowest bit of their opcodes.
#[inline(always)]
fn step(opcode: u8) -> i8 {
    if opcode & 1 == 0 { 1 } else { -1 }
}

impl<T: Bus> Cpu<'_, T> {
    /// Notes which register a prefix names, and fetches the opcode after it.
    #[inline(always)]
    pub fn index_prefix(&mut self, prefix: u8) -> Opcode {
        self.marks.uses_iy = prefix == IY_PREFIX;
        self.carry_q_over_prefix();
        Opcode::Indexed(self.fetch())
    }

    /// Executes what follows a DD or FD prefix, or gives back an opcode that ignores it.
    #[inline(always)]
    pub fn indexed_instruction<const OPCODE: u8>(&mut self) -> Option<Opcode> {
        let index = usize::from(self.marks.uses_iy);
        let base = self.state.index[index].get();
        match OPCODE {
            0x34 | 0x35 => {
                let address = self.indexed_address(base);
                let value = self.read(address);
                self.idle(1);
                let result = self.stepped(value, step(OPCODE));
                self.write(address, result);
            }
            0x36 => {
                let (address, value) = self.indexed_address_and_byte(base);
                self.write(address, value);
            }
            0x46 | 0x4E | 0x56 | 0x5E | 0x66 | 0x6E | 0x7E => {
                let address = self.indexed_address(base);
                let value = self.read(address);
                self.set(Operand::decode(OPCODE >> 3), value);
            }
            0x70..=0x75 | 0x77 => {
                let address = self.indexed_address(base);
                let value = self.get(Operand::decode(OPCODE));
                self.write(address, value);
            }
            0x86 | 0x8E | 0x96 | 0x9E | 0xA6 | 0xAE | 0xB6 | 0xBE => {
                let address = self.indexed_address(base);
                let value = self.read(address);
                self.alu(Operation::decode(OPCODE >> 3), value);
            }
            0xCB => self.indexed_bit_instruction(base),
            // Only the last of a row of prefixes counts. The row may never end, so a run must be
            // able to stop inside it.
            IX_PREFIX => self.end_as(After::IxPrefix),
            IY_PREFIX => self.end_as(After::IyPrefix),
            // These use HL, H or L, and the index register stands in. EX DE,HL and EXX do not.
            0x09
            | 0x19
            | 0x21..=0x26
            | 0x29..=0x2E
            | 0x39
            | 0x40..=0x6F
            | 0x78..=0xBF
            | 0xE1
            | 0xE3
            | 0xE5
            | 0xE9
            | 0xF9 => {
                let hl = self.state.hl();
                self.state.set_hl(base);
                self.instruction::<OPCODE>();
                self.state.index[index].set(self.state.hl());
                self.state.set_hl(hl);
            }
            _ => return Some(Opcode::First(OPCODE)),
        }
        None
    }

    /// DD CB and FD CB work on memory, and copy any result to the register that they name.
    #[inline(always)]
    fn indexed_bit_instruction(&mut self, base: u16) {
        let (address, opcode) = self.indexed_address_and_byte(base);
        let value = self.read(address);
        self.idle(1);
        if let Some(result) = self.bit_operation(opcode, value, high(address)) {
            self.write(address, result);
            let copy = Operand::decode(opcode);
            if copy != M {
                self.set(copy, result);
            }
        }
    }

    #[inline(always)]
    fn indexed_address(&mut self, base: u16) -> u16 {
        let address = self.add_displacement(base);
        self.idle(5);
        address
    }

    /// The read of a byte after the displacement overlaps the addition.
    #[inline(always)]
    fn indexed_address_and_byte(&mut self, base: u16) -> (u16, u8) {
        let address = self.add_displacement(base);
        let byte = self.immediate();
        self.idle(2);
        (address, byte)
    }

    #[inline(always)]
    fn add_displacement(&mut self, base: u16) -> u16 {
        let address = displace(base, self.immediate());
        self.state.set_memptr(address);
        address
    }
}
