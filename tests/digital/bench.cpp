// Writes the pins of bench.v at each half of a clock, for a little over one frame of DVI.
#include "Vmodel.h"
#include <cstdio>

int main() {
    Vmodel bench;
    FILE *file = fopen("pins", "wb");
    for (int half = 0; half < 10 * 440000; half++) {
        bench.clock = half & 1;
        bench.eval();
        for (int shift = 0; shift < 24; shift += 8) fputc(bench.pins >> shift, file);
    }
    return fclose(file);
}
