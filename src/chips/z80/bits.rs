//! Rotations, shifts and single bits: the CB prefix and its relatives.

use super::Bus;
use super::execution::Cpu;
use super::flags::{self, CF, HF, SZP, YX};
use super::operands::{Operand, high, opcode_field};
use super::threading::Opcode;

opcode_field! {
    /// A rotation or shift.
    Shift {
        Rlc, Rrc, Rl, Rr, Sla, Sra,
        /// Undocumented: shifts a one in from the right.
        Sll,
        Srl,
    }
}

impl Shift {
    /// The result, and the bit that left.
    #[inline(always)]
    fn apply(self, value: u8, carry: u8) -> (u8, u8) {
        let (top, bottom) = (value >> 7, value & 1);
        match self {
            Self::Rlc => (value.rotate_left(1), top),
            Self::Rrc => (value.rotate_right(1), bottom),
            Self::Rl => (value << 1 | carry, top),
            Self::Rr => (value >> 1 | carry << 7, bottom),
            Self::Sla => (value << 1, top),
            Self::Sra => (value >> 1 | top << 7, bottom),
            Self::Sll => (value << 1 | 1, top),
            Self::Srl => (value >> 1, bottom),
        }
    }
}

impl<T: Bus> Cpu<'_, T> {
    /// Executes what follows a CB prefix.
    #[inline(always)]
    pub fn bit_instruction(&mut self, opcode: u8) -> Option<Opcode> {
        let operand = Operand::decode(opcode);
        let value = self.get_in_place(operand);
        let leaked = if operand == Operand::M { high(self.state.memptr()) } else { value };
        if let Some(result) = self.bit_operation(opcode, value, leaked) {
            self.set(operand, result);
        }
        None
    }

    /// The result of a CB opcode. BIT has none, and takes Y and X from `leaked`.
    #[inline(always)]
    pub fn bit_operation(&mut self, opcode: u8, value: u8, leaked: u8) -> Option<u8> {
        let bit = 1 << (opcode >> 3 & 7);
        match opcode {
            0x00..=0x3F => {
                let (result, carry) = Shift::decode(opcode >> 3).apply(value, self.state.f() & CF);
                self.set_flags(flags::logical(result) | carry);
                Some(result)
            }
            0x40..=0x7F => {
                self.set_flags(
                    self.state.f() & CF | flags::logical(value & bit) & SZP | leaked & YX | HF,
                );
                None
            }
            0x80..=0xBF => Some(value & !bit),
            0xC0..=0xFF => Some(value | bit),
        }
    }

    /// RLCA, RRCA, RLA and RRA
    #[inline(always)]
    pub fn rotate_a(&mut self, shift: Shift) {
        let (result, carry) = shift.apply(self.state.a(), self.state.f() & CF);
        self.state.set_a(result);
        self.set_flags(self.state.f() & SZP | result & YX | carry);
    }

    #[inline(always)]
    pub fn rld(&mut self) {
        let value = self.read(self.state.hl());
        self.place_digits(value << 4 | self.state.a() & 0x0F, value >> 4);
    }

    #[inline(always)]
    pub fn rrd(&mut self) {
        let value = self.read(self.state.hl());
        self.place_digits(self.state.a() << 4 | value >> 4, value & 0x0F);
    }

    #[inline(always)]
    fn place_digits(&mut self, in_memory: u8, in_a: u8) {
        self.idle(4);
        self.write(self.state.hl(), in_memory);
        self.point_past(self.state.hl());
        self.state.set_a(self.state.a() & 0xF0 | in_a);
        self.set_flags(self.state.f() & CF | flags::logical(self.state.a()));
    }
}
