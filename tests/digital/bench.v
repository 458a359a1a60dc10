
// Each board with its test picture's button down, and a byte of `pins` for its display.
module bench(input clock, output [23:0] pins);
    tec440_board ulx3s(
        .clock_25mhz(clock), .rx(1'b1), .fire_1(1'b0), .fire_2(1'b1),
        .dvi_0_p(pins[0]), .dvi_0_n(pins[1]), .dvi_1_p(pins[2]), .dvi_1_n(pins[3]),
        .dvi_2_p(pins[4]), .dvi_2_n(pins[5]), .dvi_clock_p(pins[6]), .dvi_clock_n(pins[7])
    );
    delta1_board tangnano9k(
        .clock_27mhz(clock), .rx(1'b1), .reset_button_n(1'b1), .user_button_n(1'b0),
        .dvi_0_p(pins[8]), .dvi_0_n(pins[9]), .dvi_1_p(pins[10]), .dvi_1_n(pins[11]),
        .dvi_2_p(pins[12]), .dvi_2_n(pins[13]), .dvi_clock_p(pins[14]), .dvi_clock_n(pins[15])
    );
    dids402_board icebreaker(
        .clock_12mhz(clock), .rx(1'b1), .button_n(1'b1), .test_picture_n(1'b0),
        .p1b1(pins[16]), .p1b2(pins[17]), .p1b3(pins[18]), .p1b4(pins[19]),
        .p1b7(pins[20]), .p1b8(pins[21]), .p1b9(pins[22]), .p1b10(pins[23])
    );
endmodule
