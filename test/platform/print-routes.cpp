// Prints SimGrid's route between the hosts on each two lines of stdin: the latency, then the links' names.
#include <iostream>
#include <simgrid/s4u.hpp>

int main(int argc, char** argv) {
  simgrid::s4u::Engine engine(&argc, argv);
  engine.load_platform(argv[1]);
  engine.seal_platform();
  std::cout.precision(12);
  for (std::string from, to; std::getline(std::cin, from) && std::getline(std::cin, to);) {
    std::vector<simgrid::s4u::Link*> links;
    double latency = 0;
    engine.host_by_name(from)->route_to(engine.host_by_name(to), links, &latency);
    std::cout << latency;
    for (const auto* link : links) std::cout << ' ' << link->get_name();
    std::cout << '\n';
  }
}
