/* The K-3106's instruction set: the one table behind the interpreter, the assembler, the disassembler, the
 * editor's help and the reference page. An instruction is its opcode and then its operands, low byte first.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    K3106_MOST_OPERANDS = 10,
    K3106_LONGEST_PATH = 17,
    K3106_ALL = 0xFF /* as SFBufStor's count */
};

/* X(name, letter in the table below, bytes, least, most, what it is) */
#define K3106_EACH_OPERAND(X)                                                                                \
    X(REGISTER, 'r', 2, 0, 0xFFF, N_("a register"))                                                          \
    X(PAIR, 'R', 2, 0, 0xFFE, N_("the first of two registers"))                                              \
    X(CONSTANT, 'k', 2, 0, 0xFFFF, N_("a constant"))                                                         \
    X(BYTE, 'K', 1, 0, 0xFF, N_("a constant of one byte"))                                                   \
    X(LABEL, 'j', 2, 0, 0x4000, N_("a label"))                                                               \
    X(BIT, 'b', 1, 0, 15, N_("a bit’s number"))                                                              \
    X(PLACES, 'n', 1, 0, 15, N_("a number of places"))                                                       \
    X(TASK, 'T', 1, 1, 5, N_("a task’s number"))                                                             \
    X(TIMER, 't', 1, 1, 16, N_("a timer’s number"))                                                          \
    X(TIME, 'm', 2, 0, 0xFFFF, N_("a time in milliseconds"))                                                 \
    X(LED, 'e', 1, 1, 2, N_("a lamp’s number"))                                                              \
    X(OUTPUT, 'o', 1, 0, 7, N_("an output’s number"))                                                        \
    X(OUTPUT_STATE, 'O', 1, 0, 2, N_("CLEAR, SET or TOGGLE"))                                                \
    X(INPUT, 'i', 1, 0, 7, N_("an input’s number"))                                                          \
    X(SWITCH, 's', 1, 0, 7, N_("a switch’s number"))                                                         \
    X(LOOP, 'l', 1, 0, 3, N_("a loop’s number"))                                                             \
    X(LOOP_STATE, 'L', 1, 0, 1, N_("CLEAR or SET"))                                                          \
    X(PORT, 'u', 1, 1, 2, N_("an RS-485 port"))                                                              \
    X(BUFFER, 'B', 1, 1, 16, N_("a buffer"))                                                                 \
    X(PATH_SIZE, 'p', 1, 1, K3106_LONGEST_PATH, N_("the path’s length in bytes"))                            \
    X(PATH, 'P', 0, 0, 0, N_("a unit’s address or transit path, in hexadecimal between double quotes"))      \
    X(READ_FUNCTION, 'f', 1, 3, 4, N_("a Modbus function that reads"))                                       \
    X(WRITE_FUNCTION, 'F', 1, 16, 16, N_("the Modbus function that writes"))                                 \
    X(REMOTE, 'a', 2, 0, 0xFFFF, N_("a register of the other unit"))                                         \
    X(READ_COUNT, 'c', 1, 1, 125, N_("a number of registers to read"))                                       \
    X(WRITE_COUNT, 'C', 1, 1, 123, N_("a number of registers to write"))                                     \
    X(BYTE_COUNT, 'y', 1, 1, 255, N_("a number of bytes"))                                                   \
    X(OFFSET, 'x', 1, 0, 126, N_("a number of words to pass over"))                                          \
    X(COPY_COUNT, 'X', 1, 1, 126, N_("a number of words, or all"))                                           \
    X(LAN, 'd', 1, 0, 1, N_("a LAN port"))                                                                   \
    X(SOCKET, 'D', 1, 0, 1, N_("a socket"))                                                                  \
    X(IP, 'I', 4, 0, 0xFFFFFFFF, N_("an IP address between double quotes"))                                  \
    X(TCP_PORT, 'w', 2, 0, 0xFFFF, N_("a TCP port"))                                                         \
    X(UNIT, 'U', 1, 0, 255, N_("a unit’s address"))

/* X(name, mnemonic, operands' letters, operands' names, flags that it changes, help).
 * The order gives the opcodes of stored programs: add only at the end. */
// clang-format off
#define K3106_EACH_INSTRUCTION(X) \
    X(START_TASK, "start_task", "Tj", "task, label", "", N_("Starts the task at the label, afresh if it already runs.")) \
    X(END_MAIN_TASK, "end_main_task", "", "", "", N_("Ends the system task. The tasks that it started go on.")) \
    X(SFTSTRT, "SFTStrt", "tm", "timer, ms", "", N_("Starts the timer anew, to run out after this many milliseconds.")) \
    X(SFTSTAT, "SFTStat", "t", "timer", "Z", N_("Sets Z if the timer has run out, and clears it if not.")) \
    X(SFWTTMR, "SFWtTmr", "t", "timer", "", N_("Holds this task until the timer has run out.")) \
    X(SFLEDON, "SFledon", "e", "lamp", "", N_("Lights the lamp.")) \
    X(SFLEDOFF, "SFledoff", "e", "lamp", "", N_("Puts the lamp out.")) \
    X(SFLEDINV, "SFledinv", "e", "lamp", "", N_("Turns the lamp to its other state.")) \
    X(SFRDREG, "SFRdreg", "uBpPfac", "port, buffer, size, path, function, first, count", "", N_("Asks a unit on an RS-485 port for registers. The answer comes into the buffer.")) \
    X(SFWRREG, "SFWrreg", "uBpParC", "port, buffer, size, path, first, from, count", "", N_("Sends registers of this controller to a unit on an RS-485 port, with function 0x10.")) \
    X(SFWRDATA, "SFWrData", "uBry", "port, buffer, from, bytes", "", N_("Sends bytes out of registers as one frame, high byte first. The CRC is added.")) \
    X(SFBUFSTAT, "SFBufstat", "Br", "buffer, to", "", N_("Copies the buffer’s status into a register.")) \
    X(SFBUFSTOR, "SFBufStor", "BrxX", "buffer, to, offset, count", "", N_("Copies words of the buffer’s answer into registers.")) \
    X(SF_TCPRDREG, "SF_TCPRdreg", "dDIwrUfacr", "lan, socket, ip, port, status, unit, function, first, count, to", "", N_("Reads registers from a Modbus TCP server straight into memory. The status register follows the request.")) \
    X(SF_TCPWRREG, "SF_TCPWrreg", "dDIwrUFaCr", "lan, socket, ip, port, status, unit, function, first, count, from", "", N_("Writes registers to a Modbus TCP server. The status register follows the request.")) \
    X(ANDLR, "andlr", "rk", "reg, constant", "Z N", N_("Keeps only the register’s bits that the constant has too.")) \
    X(ANDRR, "andrr", "rr", "reg, other", "Z N", N_("Keeps only the register’s bits that the other register has too.")) \
    X(ANDRLR, "andrlr", "rrk", "to, reg, constant", "Z N", N_("Stores the bitwise AND of a register and a constant.")) \
    X(ANDRRR, "andrrr", "rrr", "to, reg, other", "Z N", N_("Stores the bitwise AND of two registers.")) \
    X(ORLR, "orlr", "rk", "reg, constant", "Z N", N_("Sets the register’s bits that the constant has.")) \
    X(ORRR, "orrr", "rr", "reg, other", "Z N", N_("Sets the register’s bits that the other register has.")) \
    X(ORRLR, "orrlr", "rrk", "to, reg, constant", "Z N", N_("Stores the bitwise OR of a register and a constant.")) \
    X(ORRRR, "orrrr", "rrr", "to, reg, other", "Z N", N_("Stores the bitwise OR of two registers.")) \
    X(XORLR, "xorlr", "rk", "reg, constant", "Z N", N_("Inverts the register’s bits that the constant has.")) \
    X(XORRR, "xorrr", "rr", "reg, other", "Z N", N_("Inverts the register’s bits that the other register has.")) \
    X(XORRLR, "xorrlr", "rrk", "to, reg, constant", "Z N", N_("Stores the exclusive OR of a register and a constant.")) \
    X(XORRRR, "xorrrr", "rrr", "to, reg, other", "Z N", N_("Stores the exclusive OR of two registers.")) \
    X(ADDLRNC, "addlrnc", "rrk", "to, reg, constant", "Z N C OV", N_("Stores a register plus a constant.")) \
    X(ADDRRNC, "addrrnc", "rrr", "to, reg, other", "Z N C OV", N_("Stores the sum of two registers.")) \
    X(ADDLRC, "addlrc", "rrk", "to, reg, constant", "Z N C OV", N_("Stores a register plus a constant plus C.")) \
    X(ADDRRC, "addrrc", "rrr", "to, reg, other", "Z N C OV", N_("Stores the sum of two registers plus C.")) \
    X(SUBLRNC, "sublrnc", "rrk", "to, reg, constant", "Z N C OV", N_("Stores a register minus a constant. C then means that nothing was borrowed.")) \
    X(SUBRRNC, "subrrnc", "rrr", "to, reg, other", "Z N C OV", N_("Stores a register minus another. C then means that nothing was borrowed.")) \
    X(SUBLRC, "sublrc", "rrk", "to, reg, constant", "Z N C OV", N_("Stores a register minus a constant, and minus one more if C is clear.")) \
    X(SUBRRC, "subrrc", "rrr", "to, reg, other", "Z N C OV", N_("Stores a register minus another, and minus one more if C is clear.")) \
    X(MULLR, "mullr", "Rrk", "to, reg, constant", "Z", N_("Stores a register times a constant: the low word, and the high word in the next register.")) \
    X(MULRR, "mulrr", "Rrr", "to, reg, other", "Z", N_("Stores the product of two registers: the low word, and the high word in the next register.")) \
    X(DIVLR, "divlr", "Rrk", "to, reg, constant", "Z", N_("Stores a register divided by a constant, and the remainder in the next register.")) \
    X(DIVRR, "divrr", "Rrr", "to, reg, other", "Z", N_("Stores a register divided by another, and the remainder in the next register.")) \
    X(RLC, "rlc", "rn", "reg, places", "Z N C", N_("Rotates the register left, with C as a seventeenth bit.")) \
    X(RRC, "rrc", "rn", "reg, places", "Z N C", N_("Rotates the register right, with C as a seventeenth bit.")) \
    X(RLNC, "rlnc", "rn", "reg, places", "Z N", N_("Rotates the register left.")) \
    X(RRNC, "rrnc", "rn", "reg, places", "Z N", N_("Rotates the register right.")) \
    X(SHL, "shl", "rn", "reg, places", "Z N", N_("Shifts the register left, filling with zeros.")) \
    X(SHR, "shr", "rn", "reg, places", "Z N", N_("Shifts the register right, filling with zeros.")) \
    X(MOVLR, "movlr", "rk", "to, constant", "", N_("Stores a constant.")) \
    X(MOVRR, "movrr", "rr", "to, from", "", N_("Copies the second register into the first.")) \
    X(INCR, "incr", "r", "reg", "Z N C OV", N_("Adds one to the register.")) \
    X(DECR, "decr", "r", "reg", "Z N C OV", N_("Takes one from the register.")) \
    X(NOT, "not", "r", "reg", "Z N", N_("Inverts every bit of the register.")) \
    X(NEG, "neg", "r", "reg", "Z N C OV", N_("Takes the register from zero, which changes its sign.")) \
    X(SWAPR, "swapr", "r", "reg", "", N_("Exchanges the register’s two bytes.")) \
    X(BSET, "bset", "rb", "reg, bit", "", N_("Sets one bit.")) \
    X(BCLR, "bclr", "rb", "reg, bit", "", N_("Clears one bit.")) \
    X(BTGL, "btgl", "rb", "reg, bit", "", N_("Inverts one bit.")) \
    X(BCOPY, "bcopy", "rbrb", "to, to_bit, from, from_bit", "", N_("Copies a bit of the second register into a bit of the first.")) \
    X(CALL, "call", "j", "label", "", N_("Calls a subroutine. Calls nest 32 deep.")) \
    X(RETURN, "return", "", "", "", N_("Goes back to the instruction after the latest call.")) \
    X(JMP, "jmp", "j", "label", "", N_("Jumps.")) \
    X(JZ, "jz", "j", "label", "", N_("Jumps if Z is set.")) \
    X(JNZ, "jnz", "j", "label", "", N_("Jumps if Z is clear.")) \
    X(JC, "jc", "j", "label", "", N_("Jumps if C is set.")) \
    X(JNC, "jnc", "j", "label", "", N_("Jumps if C is clear.")) \
    X(JN, "jn", "j", "label", "", N_("Jumps if N is set.")) \
    X(JNN, "jnn", "j", "label", "", N_("Jumps if N is clear.")) \
    X(JBS, "jbs", "jrb", "label, reg, bit", "", N_("Jumps if the register’s bit is set.")) \
    X(JBC, "jbc", "jrb", "label, reg, bit", "", N_("Jumps if the register’s bit is clear.")) \
    X(CMPLEQ, "cmpleq", "rk", "reg, constant", "", N_("Skips the next instruction if the register equals the constant.")) \
    X(CMPLNEQ, "cmplneq", "rk", "reg, constant", "", N_("Skips the next instruction if the register differs from the constant.")) \
    X(CMPLGT, "cmplgt", "rk", "reg, constant", "", N_("Skips the next instruction if the register is greater than the constant.")) \
    X(CMPLLT, "cmpllt", "rk", "reg, constant", "", N_("Skips the next instruction if the register is less than the constant.")) \
    X(CMPREQ, "cmpreq", "rr", "reg, other", "", N_("Skips the next instruction if the registers are equal.")) \
    X(CMPRNEQ, "cmprneq", "rr", "reg, other", "", N_("Skips the next instruction if the registers differ.")) \
    X(CMPRGT, "cmprgt", "rr", "reg, other", "", N_("Skips the next instruction if the first register is the greater.")) \
    X(CMPRLT, "cmprlt", "rr", "reg, other", "", N_("Skips the next instruction if the first register is the lesser.")) \
    X(JEQRR, "jeqrr", "rrj", "reg, other, label", "", N_("Jumps if the registers are equal.")) \
    X(JNEQRR, "jneqrr", "rrj", "reg, other, label", "", N_("Jumps if the registers differ.")) \
    X(JEQRL, "jeqrl", "rkj", "reg, constant, label", "", N_("Jumps if the register equals the constant.")) \
    X(JNEQRL, "jneqrl", "rkj", "reg, constant, label", "", N_("Jumps if the register differs from the constant.")) \
    X(JBSTAT, "jbstat", "Bjjjj", "buffer, pending, timeout, exception, answered", "", N_("Jumps to the one of four labels that fits the buffer’s status.")) \
    X(MOVMR, "movMR", "rr", "pointer, from", "", N_("Copies a register to where the pointer register points.")) \
    X(MOVRM, "movRM", "rr", "to, pointer", "", N_("Fills a register from where the pointer register points.")) \
    X(OUT, "out", "oO", "output, state", "", N_("Switches one output off, on, or over.")) \
    X(OUTL, "outl", "K", "constant", "", N_("Sets all eight outputs from a constant; bit 0 is output 0.")) \
    X(OUTR, "outr", "r", "reg", "", N_("Sets all eight outputs from a register’s low byte.")) \
    X(MOVRDI, "movrdi", "r", "to", "", N_("Stores all eight inputs; bit 0 is input 0.")) \
    X(INCOPY, "incopy", "rbi", "to, bit, input", "", N_("Copies one input into a bit of a register.")) \
    X(JINSET, "jinset", "ij", "input, label", "", N_("Jumps if the input is on.")) \
    X(JINCLR, "jinclr", "ij", "input, label", "", N_("Jumps if the input is off.")) \
    X(MOVRSW, "movrsw", "r", "to", "", N_("Stores all eight switches; bit 0 is switch 0.")) \
    X(SWCOPY, "swcopy", "rbs", "to, bit, switch", "", N_("Copies one switch into a bit of a register.")) \
    X(JSWSET, "jswset", "sj", "switch, label", "", N_("Jumps if the switch is on.")) \
    X(JSWCLR, "jswclr", "sj", "switch, label", "", N_("Jumps if the switch is off.")) \
    X(OUTA, "outa", "lL", "loop, state", "", N_("Switches one alarm loop’s power off or on.")) \
    X(OUTLA, "outla", "K", "constant", "", N_("Powers the four loops as a constant’s low bits say.")) \
    X(OUTRA, "outra", "r", "reg", "", N_("Powers the four loops as a register’s low bits say.")) \
    X(MOVRAI, "movrai", "rl", "to, loop", "", N_("Stores a loop’s current in 0.1 mA, or 0xFFFF while an overload has cut it off."))
// clang-format on

typedef enum {
#define X(name, letter, ...) K3106_OPERAND_##name = (letter),
    K3106_EACH_OPERAND(X)
#undef X
} K3106OperandKind;

typedef enum {
#define X(name, ...) K3106_OP_##name,
    K3106_EACH_INSTRUCTION(X)
#undef X
    K3106_OPCODES
} K3106Opcode;

typedef struct {
    uint8_t bytes;
    uint32_t least, most;
} K3106OperandRule;

/* One instruction, taken apart. An IP address has its first number in the low byte. */
typedef struct {
    K3106Opcode opcode;
    uint16_t size;
    uint32_t operands[K3106_MOST_OPERANDS];
    const uint8_t *path;
    uint8_t path_size;
} K3106Instruction;

/* A K3106OperandKind for each operand, ending with 0. */
const char *k3106_operand_kinds(K3106Opcode opcode);
K3106OperandRule k3106_operand_rule(K3106OperandKind kind);
bool k3106_operand_fits(K3106OperandKind kind, uint32_t value);
/* In bytes, without the path of the two that have one. */
uint8_t k3106_instruction_size(K3106Opcode opcode);

/* Whether its request and the answer to it each fit a frame, with the path in front. */
bool k3106_fits_frame(const K3106Instruction *instruction);

/* False unless a whole, valid instruction is at `address`. */
bool k3106_decode(const uint8_t *code, uint32_t length, uint32_t address, K3106Instruction *instruction);
