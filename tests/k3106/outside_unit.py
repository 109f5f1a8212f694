"""pymodbus as a factory unit: `outside_unit.py tcp`, which prints its port, or `outside_unit.py PATH UNIT`.
Register n starts as n * 3."""

import asyncio
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer
from pymodbus.transaction import ModbusRtuFramer


async def serve(where, unit="1"):
    registers = ModbusSlaveContext(hr=ModbusSequentialDataBlock(0, [n * 3 for n in range(4096)]), zero_mode=True)
    context = ModbusServerContext({int(unit): registers}, single=False)
    if where == "tcp":
        server = ModbusTcpServer(context, address=("127.0.0.1", 0))
        task = asyncio.create_task(server.serve_forever())
        await server.serving
        print(f"tcp://127.0.0.1:{server.server.sockets[0].getsockname()[1]}", flush=True)
        await task
    else:
        await ModbusSerialServer(context, ModbusRtuFramer, port=where, baudrate=19200).start()
        print(where, flush=True)
        await asyncio.Event().wait()


asyncio.run(serve(*sys.argv[1:]))
