"""Times ABC, Yosys and CPMpy with their default solvers and with Tutti."""
