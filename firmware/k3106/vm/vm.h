/* The K-3106's interpreter: its tasks, timers and buffers, and the inputs, outputs and alarm loops.
 * It calls nothing but the board's set_output. The ports come to it for the program's requests. */
#pragma once

#include "common/board.h"
#include "k3106/vm/instructions.h"

enum {
    K3106_REGISTERS = 4096,
    K3106_TASKS = 6, /* task 0 is the system task */
    K3106_CALL_DEPTH = 32,
    K3106_TIMERS = 16,
    K3106_BUFFERS = 16,
    K3106_BUFFER_BYTES = 256,
    K3106_INPUTS = 8,
    K3106_SWITCHES = 8,
    K3106_OUTPUTS = 8,
    K3106_LEDS = 2,
    K3106_LOOPS = 4,
    K3106_STEPS_PER_MS = 200, /* shared by all tasks */

    K3106_CODE_BYTES = 16384,
    K3106_IMAGE_HEADER = 12,
    K3106_IMAGE_BYTES = K3106_IMAGE_HEADER + K3106_CODE_BYTES
};

/* Loop currents are in 0.1 mA. */
enum {
    K3106_LOOP_LIMIT = 4000,
    K3106_LOOP_FULL_SCALE = 5000,
    K3106_LOOP_OVERLOAD = 0xFFFF,
    K3106_LOOP_RETRY_MS = 500
};

/* Input pins. A loop's is the current that it draws when it has power. */
enum {
    K3106_PIN_DI = 0,
    K3106_PIN_SWITCH = K3106_PIN_DI + K3106_INPUTS,
    K3106_PIN_LOOP = K3106_PIN_SWITCH + K3106_SWITCHES,
    K3106_VM_INPUT_PINS = K3106_PIN_LOOP + K3106_LOOPS /* the core's own pins follow */
};

/* Output pins. */
enum {
    K3106_PIN_DO = 0,
    K3106_PIN_LED = K3106_PIN_DO + K3106_OUTPUTS,
    K3106_PIN_LOOP_POWER = K3106_PIN_LED + K3106_LEDS,
    K3106_VM_OUTPUT_PINS = K3106_PIN_LOOP_POWER + K3106_LOOPS /* the core's own pins follow */
};

typedef enum {
    K3106_VM_EMPTY,
    K3106_VM_STOPPED,
    K3106_VM_RUNNING,
    K3106_VM_FAULTED
} K3106VmMode;

typedef enum {
    K3106_FAULT_NONE,
    K3106_FAULT_BAD_POINTER,
    K3106_FAULT_STACK_OVERFLOW,
    K3106_FAULT_STACK_EMPTY,
    K3106_FAULT_DIVISION_BY_ZERO,
    K3106_FAULT_RAN_OFF_END,
    K3106_FAULT_BUFFER_BUSY,
} K3106FaultKind;

typedef struct {
    uint8_t kind; /* K3106FaultKind */
    uint8_t task;
    uint16_t address;
} K3106Fault;

/* Of a buffer or a TCP request. */
enum {
    K3106_STATUS_UNUSED = 0,
    K3106_STATUS_ANSWERED = 0x5555,
    K3106_STATUS_TIMEOUT = 0xAAAA,
    K3106_STATUS_EXCEPTION = 0xCCCC,
    K3106_STATUS_PENDING = 0xFFFF
};

enum {
    K3106_FLAG_Z = 1 << 0,
    K3106_FLAG_N = 1 << 1,
    K3106_FLAG_C = 1 << 2,
    K3106_FLAG_OV = 1 << 3
};

/* Where a request goes: an RS-485 port, or the Modbus TCP client of a LAN port. */
typedef enum {
    K3106_CHANNEL_UART1,
    K3106_CHANNEL_UART2,
    K3106_CHANNEL_LAN1,
    K3106_CHANNEL_LAN2,
    K3106_CHANNELS
} K3106Channel;

typedef struct {
    const uint8_t *bytes; /* the unit's address and the PDU, with no CRC or TCP header */
    uint16_t length;      /* 1 to 255 */
    uint8_t ip[4];        /* these two on a LAN channel only */
    uint16_t tcp_port;
} K3106Request;

/* A point that a task has passed. If it comes back there with nothing changed, it is only waiting. */
typedef struct {
    uint32_t changes;
    uint16_t address;
    uint16_t jumps, patience;
    uint8_t flags, depth;
} K3106Mark;

typedef struct {
    uint16_t address;
    uint8_t flags, depth;
    uint8_t awaited_timer; /* from 1, or 0; `address` is then already past the SFWtTmr */
    uint16_t stack[K3106_CALL_DEPTH];
    K3106Mark mark;
} K3106Task;

typedef struct {
    uint16_t status;
    uint16_t length;
    uint16_t data_at;     /* where the words that SFBufStor copies begin */
    uint16_t instruction; /* the address of the one that filled it */
    uint8_t channel;
    uint8_t repeats, repeat_in_ms; /* of a transit request that was told to ask again */
    uint8_t bytes[K3106_BUFFER_BYTES];
} K3106Buffer;

typedef struct {
    uint16_t current;
    uint16_t cut_off_ms;
} K3106Loop;

/* A debugger's say before each instruction: false holds the interpreter until k3106_vm_run(). */
typedef bool (*K3106Probe)(void *context, uint8_t task, uint16_t address);

typedef struct {
    uint16_t registers[K3106_REGISTERS];
    K3106VmMode mode;
    K3106Fault fault;

    const FwBoard *board;
    const uint8_t *code;
    uint16_t code_length;
    uint8_t sizes[K3106_OPCODES]; /* of each instruction, without its path */

    K3106Task tasks[K3106_TASKS];
    /* A bit for each task. A ready one waits for no timer; an awake one is not idling in a loop either. */
    uint8_t started, ready, awake;
    uint8_t turn;
    uint16_t steps_left; /* in this millisecond */
    uint32_t changes;    /* counts every change that a task could see */

    uint16_t timer_left_ms[K3106_TIMERS];
    uint16_t timers_counting, timers_done; /* a bit for each */

    K3106Buffer buffers[K3106_BUFFERS + 2]; /* the last two are the TCP clients' */
    uint8_t queue[K3106_BUFFERS + 2];       /* of buffers that wait for their channel, oldest first */
    uint8_t queue_length;
    uint8_t sent[K3106_CHANNELS]; /* 1 + the buffer whose answer is awaited, or 0 */

    uint8_t inputs, switches, outputs, leds, loops_on;
    K3106Loop loops[K3106_LOOPS];
    uint16_t pins; /* as the board has them */

    K3106Probe probe;
    void *probe_context;
} K3106Vm;

/* `vm` starts zeroed. */
void k3106_vm_power_on(K3106Vm *vm, const FwBoard *board);

/* Whether an image is whole, of this version, and safe to run. */
bool k3106_vm_accepts(const uint8_t *image, uint32_t length);
/* Clears the registers, switches everything off and leaves the program stopped at its beginning. It runs
 * in place, so `image` must stay. False, leaving no program, for NULL or an image that is not accepted. */
bool k3106_vm_load(K3106Vm *vm, const uint8_t *image, uint32_t length);
/* Resumes with the next advance; after a fault, from the beginning. False when there is no program. */
bool k3106_vm_start(K3106Vm *vm);
/* Holds the tasks and timers. Outputs and registers stay as they are. */
void k3106_vm_stop(K3106Vm *vm);

/* As in FwCore. Instructions run only in advance and run. */
uint32_t k3106_vm_idle_ms(const K3106Vm *vm);
void k3106_vm_advance(K3106Vm *vm, uint32_t ms);
void k3106_vm_set_input(K3106Vm *vm, uint16_t pin, int32_t value);
/* Runs what is left of the present millisecond's instructions. */
void k3106_vm_run(K3106Vm *vm);
/* Call it after writing to `registers` from outside: a task may be waiting for that. */
void k3106_vm_wake(K3106Vm *vm);

/* Each channel carries one request at a time, oldest first: take it, send it, and finish it with the answer
 * (address and PDU, as checked by its CRC) or with NULL for a timeout. Its bytes hold until then. */
bool k3106_vm_take_request(K3106Vm *vm, K3106Channel channel, K3106Request *request);
void k3106_vm_finish_request(K3106Vm *vm, K3106Channel channel, const uint8_t *answer, size_t length);
