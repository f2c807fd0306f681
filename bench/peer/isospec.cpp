// Times IsoSpec's C++ calls for the benchmark driver. Each line of input is
//
//   QUERY VALUE SORT VARIANT REPEATS ELEMENTS {ATOMS ISOTOPES {MASS ABUNDANCE}}
//
// and each answer is: SECONDS_A_CALL PEAKS SUM_OF_PROBABILITIES MEAN_MASS.
// A variant that gives up answers with 0 peaks.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <iostream>
#include <string>
#include <vector>

#include "fixedEnvelopes.h"
#include "isoSpec++.h"

using namespace IsoSpec;

struct Peak {
    double mass, probability;
};

struct Summary {
    size_t peaks = 0;
    long double total = 0, moment = 0;

    void add(double mass, double probability) {
        peaks++;
        total += probability;
        moment += static_cast<long double>(mass) * probability;
    }
};

// IsoSpec has no top-k call. Variant 0 pops its ordered generator. The others take
// whole layers of different depths from its layered generator, and sort them.
static void top(Iso&& iso, size_t k, int variant, std::vector<Peak>& peaks) {
    peaks.clear();
    if (variant == 0) {
        IsoOrderedGenerator generator(std::move(iso));
        while (peaks.size() < k && generator.advanceToNextConfiguration())
            peaks.push_back({generator.mass(), generator.prob()});
        return;
    }
    const double steps[] = {0, 0.05, 0.25, 1, 3};
    IsoLayeredGenerator generator(std::move(iso));
    do {
        while (generator.advanceToNextConfigurationWithinLayer()) {
            peaks.push_back({generator.mass(), generator.prob()});
            if (peaks.size() > 8 * k + 1000) return peaks.clear();
        }
    } while (peaks.size() < k && generator.nextLayer(-steps[variant]));
    auto taller = [](const Peak& a, const Peak& b) { return a.probability > b.probability; };
    k = std::min(k, peaks.size());
    std::nth_element(peaks.begin(), peaks.begin() + k - 1, peaks.end(), taller);
    peaks.resize(k);
    std::sort(peaks.begin(), peaks.end(), taller);
}

static FixedEnvelope envelope(Iso&& iso, const std::string& query, double value) {
    if (query == "cover") return FixedEnvelope::FromTotalProb(std::move(iso), value, true);
    if (query == "binned") return FixedEnvelope::Binned(std::move(iso), 0.9999, value);
    return FixedEnvelope::FromThreshold(std::move(iso), value, false);
}

int main() {
    using Clock = std::chrono::steady_clock;
    std::string query, sort;
    double value;
    int variant, repeats, elements;
    std::vector<Peak> peaks;
    while (std::cin >> query >> value >> sort >> variant >> repeats >> elements) {
        std::vector<int> atoms(elements), isotopes(elements);
        std::vector<double> masses, abundances;
        for (int e = 0; e < elements; e++) {
            std::cin >> atoms[e] >> isotopes[e];
            for (int i = 0; i < isotopes[e]; i++) std::cin >> masses.emplace_back() >> abundances.emplace_back();
        }
        Summary summary;
        Clock::time_point start = Clock::now(), end;
        for (int left = repeats - 1; left >= 0; left--) {
            Iso iso(elements, isotopes.data(), atoms.data(), masses.data(), abundances.data());
            if (query == "top") {
                top(std::move(iso), static_cast<size_t>(value), variant, peaks);
                if (left > 0) continue;
                end = Clock::now();
                for (const Peak& peak : peaks) summary.add(peak.mass, peak.probability);
            } else {
                FixedEnvelope result = envelope(std::move(iso), query, value);
                if (sort == "mz") result.sort_by_mass();
                if (left > 0) continue;
                end = Clock::now();
                for (size_t i = 0; i < result.confs_no(); i++) summary.add(result.mass(i), result.prob(i));
            }
        }
        std::printf("%.6g %zu %.17Lg %.17Lg\n", std::chrono::duration<double>(end - start).count() / repeats,
                    summary.peaks, summary.total, summary.peaks ? summary.moment / summary.total : 0);
        std::fflush(stdout);
    }
}
