#include "tk2/logic.h"

#include "common/checksum.h"

const Tk2Model tk2_models[TK2_MODELS] = {
    [TK2_MODEL_24] = {{16, 8, 16, 4, 64}, 3072},
    [TK2_MODEL_12] = {{8, 4, 8, 4, 32}, 2048},
};

const uint8_t tk2_area_start[TK2_AREAS] = {0, 32, 64, 80, 88};
const uint16_t tk2_step_ms[TK2_STEP_SIZES] = {10, 100, 1000};

Tk2Shape tk2_op_shape(uint8_t op)
{
    switch (op) {
    case TK2_OP_NOT:
        return (Tk2Shape){1, 1, 1};
    case TK2_OP_AND:
    case TK2_OP_XOR:
    case TK2_OP_OR:
        return (Tk2Shape){1, 2, 1};
    case TK2_OP_STORE:
    case TK2_OP_RESET:
    case TK2_OP_ERROR:
        return (Tk2Shape){2, 1, 0};
    case TK2_OP_COUNTER:
        return (Tk2Shape){3, 1, 0};
    case TK2_OP_TIMER:
        return (Tk2Shape){4, 1, 0};
    default:
        return (Tk2Shape){1, 0, 1};
    }
}

Tk2Area tk2_area_of(const Tk2Model *model, uint8_t address)
{
    Tk2Area area = TK2_INPUTS;

    while (area < TK2_AREAS && (unsigned)(address - tk2_area_start[area]) >= model->counts[area])
        area++;
    return area;
}

static bool operands_fit(const uint8_t *at, const Tk2Model *model)
{
    switch (at[0]) {
    case TK2_OP_STORE:
        return tk2_area_of(model, at[1]) == TK2_OUTPUTS || tk2_area_of(model, at[1]) == TK2_MARKERS;
    case TK2_OP_TIMER:
        return tk2_area_of(model, at[1]) == TK2_TIMERS && at[2] < TK2_STEP_SIZES && at[3] > 0;
    case TK2_OP_COUNTER:
        return tk2_area_of(model, at[1]) == TK2_COUNTERS && at[2] > 0;
    case TK2_OP_RESET:
        return tk2_area_of(model, at[1]) == TK2_COUNTERS;
    case TK2_OP_ERROR:
        return at[1] > 0 && at[1] <= TK2_LAST_USER_ERROR;
    default:
        return at[0] >= TK2_OP_FALSE || tk2_area_of(model, at[0]) != TK2_AREAS;
    }
}

static bool code_fits(const uint8_t *at, const uint8_t *end, const Tk2Model *model)
{
    int depth = 0;

    while (at < end) {
        Tk2Shape shape = tk2_op_shape(*at);

        if (*at >= TK2_OP_END || shape.length > end - at || depth < shape.pops || !operands_fit(at, model))
            return false;
        depth += shape.pushes - shape.pops;
        if (depth > TK2_STACK_DEPTH || (shape.pushes == 0 && depth > 0))
            return false;
        at += shape.length;
    }
    return depth == 0;
}

uint16_t tk2_image_code_length(const uint8_t *image)
{
    return (uint16_t)(image[TK2_AT_LENGTH] | image[TK2_AT_LENGTH + 1] << 8);
}

Tk2Verdict tk2_image_check(const uint8_t *image, size_t size, const Tk2Model *model)
{
    for (size_t i = 0; i < TK2_MARK_LENGTH; i++)
        if (i >= size || image[i] != (uint8_t)TK2_MARK[i])
            return TK2_IMAGE_FOREIGN;
    if (size < TK2_HEADER || image[TK2_AT_VERSION] == 0)
        return TK2_IMAGE_DAMAGED;
    if (image[TK2_AT_VERSION] > TK2_BYTECODE_VERSION)
        return TK2_IMAGE_NEWER;

    const uint8_t *code = image + TK2_HEADER;
    size_t length = tk2_image_code_length(image);
    uint32_t crc = 0;

    for (int i = 3; i >= 0; i--)
        crc = crc << 8 | image[TK2_AT_CRC + i];
    if (length > size - TK2_HEADER || crc != fw_crc32(0, code, length))
        return TK2_IMAGE_DAMAGED;
    return TK2_HEADER + length <= model->memory && code_fits(code, code + length, model) ? TK2_IMAGE_GOOD
                                                                                         : TK2_IMAGE_UNFIT;
}

void tk2_logic_note_error(Tk2Logic *logic, uint8_t code)
{
    for (int i = TK2_HISTORY - 1; i > 0; i--)
        logic->history[i] = logic->history[i - 1];
    logic->history[0] = code;
}

/* Returns whether the bit rose. */
static bool put_bit(Tk2Logic *logic, uint8_t *bits, unsigned index, bool value)
{
    if (tk2_bit(bits, index) == value)
        return false;
    bits[index / 8] ^= (uint8_t)(1U << index % 8);
    logic->changed = true;
    return value;
}

static void run_timer(Tk2Logic *logic, const uint8_t *at, bool value, bool rose)
{
    uint32_t *left_ms = &logic->timer_left_ms[at[1] - tk2_area_start[TK2_TIMERS]];

    if (rose || !value)
        *left_ms = value ? (uint32_t)tk2_step_ms[at[2]] * at[3] : 0;
    put_bit(logic, logic->signals, at[1], value && *left_ms == 0);
}

static void run_counter(Tk2Logic *logic, const uint8_t *at, bool value, bool rose)
{
    uint8_t *pulses = &logic->pulses[at[1] - tk2_area_start[TK2_COUNTERS]];
    bool full = rose && ++*pulses >= at[2];

    if (full)
        *pulses = 0;
    if (full || !value)
        put_bit(logic, logic->signals, at[1], value);
}

static void run_statement(Tk2Logic *logic, const uint8_t *at, unsigned place, bool value)
{
    /* A statement is at least two bytes long, so half its place is its own. */
    bool rose = put_bit(logic, logic->edges, place / 2, value);

    if (at[0] == TK2_OP_STORE) {
        put_bit(logic, logic->signals, at[1], value);
    } else if (at[0] == TK2_OP_TIMER) {
        run_timer(logic, at, value, rose);
    } else if (at[0] == TK2_OP_COUNTER) {
        run_counter(logic, at, value, rose);
    } else if (at[0] == TK2_OP_RESET && value) {
        logic->pulses[at[1] - tk2_area_start[TK2_COUNTERS]] = 0;
        put_bit(logic, logic->signals, at[1], false);
    } else if (at[0] == TK2_OP_ERROR && rose) {
        tk2_logic_note_error(logic, at[1]);
    }
}

void tk2_logic_run(Tk2Logic *logic, const uint8_t *image)
{
    const uint8_t *code = image + TK2_HEADER;
    unsigned length = tk2_image_code_length(image);
    uint32_t stack = 0; /* its top is bit 0 */

    for (unsigned place = 0; place < length; place += tk2_op_shape(code[place]).length) {
        uint8_t op = code[place];
        uint32_t top = stack & 1U;

        if (op < TK2_OP_FALSE)
            stack = stack << 1 | tk2_bit(logic->signals, op);
        else if (op <= TK2_OP_TRUE)
            stack = stack << 1 | (op == TK2_OP_TRUE);
        else if (op == TK2_OP_NOT)
            stack ^= 1U;
        else if (op == TK2_OP_AND)
            stack = stack >> 1 & (top | ~1U);
        else if (op == TK2_OP_XOR)
            stack = stack >> 1 ^ top;
        else if (op == TK2_OP_OR)
            stack = stack >> 1 | top;
        else
            run_statement(logic, code + place, place, top);
    }
}
