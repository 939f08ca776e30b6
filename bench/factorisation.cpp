// Times Eigen's SparseLU on the matrix that bench/factorisation.ts writes, after the analysis of its pattern.
// Usage: factorisation <file> <rounds>. Prints the best CPU seconds to factorise and to solve, and the largest error.
#include <Eigen/SparseLU>
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <ctime>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

template <typename T> std::vector<T> read(std::istream &file, std::size_t count) {
  std::vector<T> items(count);
  file.read(reinterpret_cast<char *>(items.data()), count * sizeof(T));
  return items;
}

template <typename Work> double bestSeconds(int rounds, Work work) {
  double best = INFINITY;
  for (int round = 0; round < rounds; round++) {
    const std::clock_t start = std::clock();
    work();
    best = std::min(best, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return best;
}

int main(int, char **arguments) {
  std::ifstream file(arguments[1], std::ios::binary);
  const int rounds = std::stoi(arguments[2]);
  const int size = read<std::int32_t>(file, 1)[0];
  auto rowStart = read<std::int32_t>(file, size + 1);
  auto columns = read<std::int32_t>(file, rowStart[size]);
  auto values = read<double>(file, rowStart[size]);
  const Eigen::SparseMatrix<double> matrix = Eigen::Map<Eigen::SparseMatrix<double, Eigen::RowMajor>>(
      size, size, rowStart[size], rowStart.data(), columns.data(), values.data());

  const Eigen::VectorXd forces = matrix * Eigen::VectorXd::Ones(size);
  Eigen::VectorXd solution;
  Eigen::SparseLU<Eigen::SparseMatrix<double>> solver;
  solver.analyzePattern(matrix);
  const double factor = bestSeconds(rounds, [&] { solver.factorize(matrix); });
  const double solve = bestSeconds(rounds, [&] { solution = solver.solve(forces); });
  std::cout << factor << ' ' << solve << ' ' << (solution.array() - 1).abs().maxCoeff() << '\n';
}
