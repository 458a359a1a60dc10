use crate::parts::Const;
use glasstty_block::prelude::*;

/// Reads a configuration's descriptors as they pass, and finds the first boot keyboard among its interfaces.
#[derive(LogicBlock, Default)]
pub(super) struct Descriptors {
    pub clock: Signal<In, Clock>,
    /// Forgets all that has been read.
    pub clear: Signal<In, bool>,
    /// High for one clock, for each packet. Hold its `length` bytes for ten clocks more.
    pub arrived: Signal<In, bool>,
    pub packet: Signal<In, Bits<64>>,
    pub length: Signal<In, Bits<4>>,
    /// Once this is high, the three numbers are valid until `clear`.
    pub found: Signal<Out, bool>,
    pub configuration: Signal<Out, Bits<8>>,
    pub interface: Signal<Out, Bits<8>>,
    pub endpoint: Signal<Out, Bits<4>>,
    configuration_type: Const<8, 2>,
    interface_type: Const<8, 4>,
    endpoint_type: Const<8, 5>,
    hid_class: Const<8, 3>,
    boot_subclass: Const<8, 1>,
    keyboard_protocol: Const<8, 1>,
    /// The packet's bytes that are still to be read, and where the next is, in bits.
    unread: DFF<Bits<4>>,
    place: DFF<Bits<6>>,
    byte: DFF<Bits<8>>,
    has_byte: DFF<bool>,
    /// Where `byte` is in its descriptor, whose first two bytes are its size and its type.
    offset: DFF<Bits<8>>,
    size: DFF<Bits<8>>,
    kind: DFF<Bits<8>>,
    suits: DFF<bool>,
    has_found: DFF<bool>,
    configuration_number: DFF<Bits<8>>,
    interface_number: DFF<Bits<8>>,
    endpoint_number: DFF<Bits<4>>,
}

impl Logic for Descriptors {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, unread, place, byte, has_byte, offset, size, kind, suits, has_found);
        dff_setup!(self, clock, configuration_number, interface_number, endpoint_number);
        self.found.next = self.has_found.q.val();
        self.configuration.next = self.configuration_number.q.val();
        self.interface.next = self.interface_number.q.val();
        self.endpoint.next = self.endpoint_number.q.val();

        self.has_byte.d.next = self.unread.q.val().any();
        if self.arrived.val() {
            self.unread.d.next = self.length.val();
            self.place.d.next = 0.into();
        } else if self.unread.q.val().any() {
            self.byte.d.next = self.packet.val().get_bits::<8>(self.place.q.val().index());
            self.unread.d.next = self.unread.q.val() - 1;
            self.place.d.next = self.place.q.val() + 8;
        }

        if self.has_byte.q.val() && !self.has_found.q.val() {
            self.offset.d.next = self.offset.q.val() + 1;
            if self.offset.q.val().any() && self.offset.q.val() + 1 == self.size.q.val() {
                self.offset.d.next = 0.into();
            }
            if self.offset.q.val() == 0 {
                self.size.d.next = self.byte.q.val();
            } else if self.offset.q.val() == 1 {
                self.kind.d.next = self.byte.q.val();
            } else if self.kind.q.val() == self.configuration_type.val() && self.offset.q.val() == 5 {
                self.configuration_number.d.next = self.byte.q.val();
            } else if self.kind.q.val() == self.interface_type.val() {
                if self.offset.q.val() == 2 {
                    self.interface_number.d.next = self.byte.q.val();
                    self.suits.d.next = true;
                } else if (self.offset.q.val() == 3 && self.byte.q.val().any())
                    || (self.offset.q.val() == 5 && self.byte.q.val() != self.hid_class.val())
                    || (self.offset.q.val() == 6 && self.byte.q.val() != self.boot_subclass.val())
                    || (self.offset.q.val() == 7 && self.byte.q.val() != self.keyboard_protocol.val())
                {
                    // Byte 3 is the alternate setting, and only the first is in force.
                    self.suits.d.next = false;
                }
            } else if self.kind.q.val() == self.endpoint_type.val() && self.offset.q.val() == 2 {
                self.has_found.d.next = self.suits.q.val() && self.byte.q.val().get_bit(7);
                self.endpoint_number.d.next = self.byte.q.val().get_bits::<4>(0);
            }
        }
        if self.clear.val() {
            self.offset.d.next = 0.into();
            self.suits.d.next = false;
            self.has_found.d.next = false;
        }
    }
}
