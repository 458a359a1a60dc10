// model STIMULUS FROM TO: replays a stimulus on a Verilator model up to the clock TO. It prints the checksum of the
// outputs, and the seconds of the wall and of the processor since the clock FROM,
// at which a model that can trace starts to.
// The benchmark puts lines before these, which include the model and define set_input, OUTPUT_COUNT and OUTPUTS.
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <vector>

#if VM_TRACE_FST
#include "verilated_fst_c.h"
using Trace = VerilatedFstC;
#elif VM_TRACE
#include "verilated_vcd_c.h"
using Trace = VerilatedVcdC;
#endif

double sc_time_stamp() { return 0; }

struct Change {
    uint64_t clock, input, value;
};

int main(int, char **argv) {
    std::vector<Change> stimulus;
    FILE *file = fopen(argv[1], "rb");
    for (Change change; file && fread(&change, sizeof change, 1, file) == 1;) stimulus.push_back(change);
    stimulus.push_back({~0ull, 0, 0});

    Vmodel &top = *new Vmodel;
#if VM_TRACE
    Verilated::traceEverOn(true);
    Trace trace;
    top.trace(&trace, 99);
#define DUMP(edge) if (trace.isOpen()) trace.dump(edge)
#else
#define DUMP(edge)
#endif
    uint64_t now = 0, sum = 0, last[OUTPUT_COUNT];
    for (uint64_t &value : last) value = ~0ull;
    const Change *next = stimulus.data();
    const auto run_to = [&](const uint64_t end) {
        for (; now < end; now++) {
            for (; next->clock == now; next++) set_input(top, next->input, next->value);
            top.clock = 0;
            top.eval();
            DUMP(2 * now);
#define OUTPUT(index, read) \
    if (const uint64_t value = (read); value != last[index]) sum += (now + 1) * (2 * value + 1) * (index + 1), last[index] = value;
            OUTPUTS
            top.clock = 1;
            top.eval();
            DUMP(2 * now + 1);
        }
    };
    run_to(strtoull(argv[2], nullptr, 10));
    const auto start = std::chrono::steady_clock::now();
    const std::clock_t cpu = std::clock();
#if VM_TRACE
    trace.open("trace");
#endif
    run_to(strtoull(argv[3], nullptr, 10));
#if VM_TRACE
    trace.close();
#endif
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    printf("%llu %f %f\n", (unsigned long long)sum, time.count(), double(std::clock() - cpu) / CLOCKS_PER_SEC);
}
