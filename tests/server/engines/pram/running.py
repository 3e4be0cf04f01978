from spanforest_server.engines.pram.machine import Machine, Model


def run_on_lanes(program, *columns, machine=None):
    """Give `program(machine, me, *lanes)` a processor a row. Returns lists, and the cost."""
    machine, size = machine or Machine(Model.EREW), len(columns[0])
    inputs = [machine.array("input", size) for _ in columns]
    for array, column in zip(inputs, columns, strict=True):
        array.upload(column)
    outputs = []
    with machine.run() as cost:
        me = machine.processors(size)
        for lanes in program(machine, me, *(array[me] for array in inputs)):
            outputs.append(machine.array("output", size))
            outputs[-1][me] = lanes
    return [array.download().tolist() for array in outputs], cost
