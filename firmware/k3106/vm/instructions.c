#include "k3106/vm/instructions.h"

#include "k3106/protocol.h"

enum {
    READ_ANSWER_HEADER = 2,
    WRITE_REQUEST_HEADER = 6
};

const char *k3106_operand_kinds(K3106Opcode opcode)
{
#define X(name, mnemonic, operands, ...) operands,
    static const char *const kinds[] = {K3106_EACH_INSTRUCTION(X)};
#undef X
    return kinds[opcode];
}

K3106OperandRule k3106_operand_rule(K3106OperandKind kind)
{
#define X(name, letter, bytes, least, most, what) [(letter) - 'A'] = {bytes, least, most},
    static const K3106OperandRule rules[] = {K3106_EACH_OPERAND(X)};
#undef X
    return rules[kind - 'A'];
}

bool k3106_operand_fits(K3106OperandKind kind, uint32_t value)
{
    K3106OperandRule rule = k3106_operand_rule(kind);
    return (value >= rule.least && value <= rule.most) ||
           (kind == K3106_OPERAND_COPY_COUNT && value == K3106_ALL);
}

uint8_t k3106_instruction_size(K3106Opcode opcode)
{
    uint8_t size = 1;

    for (const char *kind = k3106_operand_kinds(opcode); *kind; kind++)
        size += k3106_operand_rule((K3106OperandKind)*kind).bytes;
    return size;
}

bool k3106_fits_frame(const K3106Instruction *instruction)
{
    if (instruction->opcode != K3106_OP_SFRDREG && instruction->opcode != K3106_OP_SFWRREG)
        return true;

    uint32_t header = instruction->opcode == K3106_OP_SFRDREG ? READ_ANSWER_HEADER : WRITE_REQUEST_HEADER;
    return instruction->path_size + header + 2 * instruction->operands[6] <= 1 + FW_MODBUS_MAX_PDU;
}

/* A path is units' addresses with a transit function between each two. */
static bool is_path(const uint8_t *path, uint8_t size)
{
    for (uint8_t i = 1; i < size; i += 2)
        if (!k3106_is_transit(path[i]))
            return false;
    return size % 2 == 1;
}

bool k3106_decode(const uint8_t *code, uint32_t length, uint32_t address, K3106Instruction *instruction)
{
    if (address >= length || code[address] >= K3106_OPCODES)
        return false;

    const char *kinds = k3106_operand_kinds(code[address]);
    uint32_t at = address + 1;

    *instruction = (K3106Instruction){.opcode = code[address]};
    for (uint8_t i = 0; kinds[i]; i++) {
        K3106OperandKind kind = (K3106OperandKind)kinds[i];
        uint8_t bytes = k3106_operand_rule(kind).bytes;
        uint32_t value = 0;

        if (at + bytes > length)
            return false;
        for (uint8_t byte = 0; byte < bytes; byte++)
            value |= (uint32_t)code[at++] << 8 * byte;
        if (!k3106_operand_fits(kind, value))
            return false;
        instruction->operands[i] = value;

        if (kind == K3106_OPERAND_PATH_SIZE) {
            instruction->path = code + at;
            instruction->path_size = (uint8_t)value;
            at += value;
            if (at > length || !is_path(instruction->path, instruction->path_size))
                return false;
        }
    }
    instruction->size = (uint16_t)(at - address);
    return k3106_fits_frame(instruction);
}
