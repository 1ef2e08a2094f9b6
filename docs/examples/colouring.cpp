// How many colours does the Petersen graph need? One solver answers for every number: a colour is
// forbidden by assuming the negation of its selector variable.

#include <array>
#include <iostream>
#include <tutti/solver.hpp>
#include <vector>

namespace {

constexpr int vertices = 10;
constexpr int colours = 5;

int allowed(int colour) { return 1 + colour; }
int painted(int vertex, int colour) { return 1 + colours * (1 + vertex) + colour; }

}  // namespace

int main() {
    tutti::Solver solver;
    solver.set_options("--threads 2 --deterministic");

    for (int vertex = 0; vertex < vertices; ++vertex) {
        std::vector<int> some_colour;
        for (int colour = 0; colour < colours; ++colour) {
            some_colour.push_back(painted(vertex, colour));
            solver.add_clause({-painted(vertex, colour), allowed(colour)});
        }
        solver.add_clause(some_colour);
    }
    for (int i = 0; i < 5; ++i)
        for (const auto& [a, b] :
             {std::array{i, (i + 1) % 5}, {i, 5 + i}, {5 + i, 5 + (i + 2) % 5}})
            for (int colour = 0; colour < colours; ++colour)
                solver.add_clause({-painted(a, colour), -painted(b, colour)});

    std::vector<int> forbidden;
    int left = colours;
    while (solver.solve(forbidden) == tutti::Result::satisfiable)
        forbidden.push_back(-allowed(--left));
    std::cout << left + 1 << " colours\n";
}
