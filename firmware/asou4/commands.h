/* The instruction set. The core, the assembler, the disassembler, completion and the reference page all
 * come from this one table. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    ASOU4_ARG_NONE,
    ASOU4_ARG_OUTPUT,
    ASOU4_ARG_TIME,
    ASOU4_ARG_SOME_TIME, /* a time that may not be 0 */
    ASOU4_ARG_BITS,
    ASOU4_ARG_PLACES,
    ASOU4_ARG_LEVEL,
    ASOU4_ARG_REGISTER,
    ASOU4_ARG_TIMER,
    ASOU4_ARG_VALUE,
    ASOU4_ARG_SIGNED,
    ASOU4_ARG_TEMPO,
    ASOU4_ARG_COMMAND,
    ASOU4_ARG_SEGMENT,
    ASOU4_ARG_ANY_TASK,
    ASOU4_ARG_OTHER_TASK,
    ASOU4_ARG_OUTPUT_CHOICE,
    ASOU4_ARG_ADDRESS,
} Asou4Operand;

/* X(id, name, first operand, second operand, their names, the manual's name, help).
 * A command's code is its place in this list, from 1, and is stored: add only at the end. */
/* clang-format off */
#define ASOU4_COMMANDS(X) \
    X(ON, "on", OUTPUT, TIME, "OUT,T", "Włącz wskazane wyjście", N_("Turn an output fully on, then wait")) \
    X(OFF, "off", OUTPUT, TIME, "OUT,T", "Wyłącz wskazane wyjście", N_("Turn an output off, then wait")) \
    X(SET, "set", BITS, TIME, "BITS,T", "Ustaw wyjścia na stan", \
      N_("Turn every output on or off, output 1 by the lowest bit, then wait")) \
    X(SHL0, "shl0", PLACES, TIME, "N,T", "Przesuń wyjścia w lewo z wyłączeniem", \
      N_("Shift towards the higher outputs, turning the lowest off, then wait")) \
    X(SHR0, "shr0", PLACES, TIME, "N,T", "Przesuń wyjścia w prawo z wyłączeniem", \
      N_("Shift towards the lower outputs, turning the highest off, then wait")) \
    X(SHL1, "shl1", PLACES, TIME, "N,T", "Przesuń wyjścia w lewo z załączeniem", \
      N_("Shift towards the higher outputs, turning the lowest on, then wait")) \
    X(SHR1, "shr1", PLACES, TIME, "N,T", "Przesuń wyjścia w prawo z załączeniem", \
      N_("Shift towards the lower outputs, turning the highest on, then wait")) \
    X(ROL, "rol", PLACES, SOME_TIME, "N,T", "Obróć wyjścia w lewo", \
      N_("Rotate so that output 1 wraps to output 4, then wait")) \
    X(ROR, "ror", PLACES, TIME, "N,T", "Obróć wyjścia w prawo", \
      N_("Rotate so that output 4 wraps to output 1, then wait")) \
    X(LEVEL, "level", OUTPUT, LEVEL, "OUT,L", "Ustaw poziom na wyjściu", N_("Set an output’s level")) \
    X(RAMP, "ramp", OUTPUT, LEVEL, "OUT,L", "Ustaw poziom na wyjściu w czasie z rejestru R8", \
      N_("Fade an output to a level, in the time that register 8 holds")) \
    X(FADEIN, "fadein", OUTPUT, SOME_TIME, "OUT,T", "Rozpal wyjście w czasie", N_("Fade an output up to full")) \
    X(FADEOUT, "fadeout", OUTPUT, SOME_TIME, "OUT,T", "Wygaś wyjście w czasie", N_("Fade an output out")) \
    X(FADEALL, "fadeall", NONE, SOME_TIME, "T", "Wygaś wszystkie wyjścia", N_("Fade every output out")) \
    X(SAVE, "save", REGISTER, SOME_TIME, "R,T", "Zapamiętaj stan wyjść w rejestrze tasku", \
      N_("Store a bit for each output above level 1 in a register, then wait")) \
    X(RESTORE, "restore", REGISTER, SOME_TIME, "R,T", "Ustaw stan wyjść według rejestru tasku", \
      N_("Turn every output on or off by a register’s bits, then wait")) \
    X(SAVELEVEL, "savelevel", REGISTER, OUTPUT, "R,OUT", "Zapamiętaj poziom wyjścia w rejestrze Tasku", \
      N_("Store an output’s level in a register")) \
    X(RESTORELEVEL, "restorelevel", REGISTER, OUTPUT, "R,OUT", "Ustaw poziom wyjścia według rejestru Tasku", \
      N_("Set an output’s level from a register")) \
    X(TIMER, "timer", TIMER, REGISTER, "N,R", "Ładuj timer wartością rejestru dla Tasku", \
      N_("Start a timer of the selected task, for the time that its register holds")) \
    X(LOAD, "load", REGISTER, VALUE, "R,V", "Wpisz wartość do rejestru dla Tasku", \
      N_("Put a value in a register of the selected task")) \
    X(ADD, "add", REGISTER, SIGNED, "R,V", "Dodaj (+/-) wartość do rejestru dla Tasku", \
      N_("Add to a register of the selected task")) \
    X(COPY, "copy", REGISTER, REGISTER, "FROM,TO", "Wpisz rejestr do rejestru dla Tasku", \
      N_("Copy one register of the selected task to another")) \
    X(TEMPO, "tempo", TEMPO, NONE, "M", "Ustaw mnożnik tempa dla Tasku", N_("Set the selected task’s tempo")) \
    X(ADDTEMPO, "addtempo", SIGNED, NONE, "V", "Modyfikuj mnożnik tempa (+/-) dla Tasku", \
      N_("Add to the selected task’s tempo")) \
    X(JUMP, "jump", COMMAND, TIME, "CMD,T", "Skocz do komendy", N_("Wait, then jump within the segment")) \
    X(SKIP, "skip", SIGNED, TIME, "N,T", "Przeskocz komendy (+/-)", \
      N_("Wait, then jump by a number of commands")) \
    X(JUMPSEG, "jumpseg", COMMAND, SEGMENT, "CMD,SEG", "Skocz do komendy w segmencie", N_("Jump to any segment")) \
    X(JNZ, "jnz", COMMAND, REGISTER, "CMD,R", "Skocz do komendy, gdy rejestr nie 0", \
      N_("Jump if a register is not 0")) \
    X(DJNZ, "djnz", COMMAND, REGISTER, "CMD,R", "-1 i skocz do komendy, gdy nie zero", \
      N_("Take 1 from a register, and jump if it is not 0")) \
    X(JTIMER, "jtimer", COMMAND, TIMER, "CMD,N", "Skocz do komendy, gdy Timer nie 0", \
      N_("Jump if a timer is still running")) \
    X(CALL, "call", SEGMENT, COMMAND, "SEG,CMD", "Wołaj procedurę: segment/komenda", N_("Call a procedure")) \
    X(RETURN, "return", NONE, NONE, "", "Powrót z procedury", N_("Return from a procedure")) \
    X(SELECT, "select", ANY_TASK, TIME, "TASK,T", "Selekcja Tasku", \
      N_("Select a task, or with 0 this one, then wait")) \
    X(START, "start", COMMAND, SEGMENT, "CMD,SEG", "Uruchom wskazany Task od segment/komenda", \
      N_("Start the selected task")) \
    X(KILL, "kill", OTHER_TASK, OUTPUT_CHOICE, "TASK,OUT", "Zakończ Task i ustaw linię", \
      N_("End a task and turn off an output: 9 is all, 10 is none")) \
    X(SLAVES, "slaves", ADDRESS, ADDRESS, "RESULT,MASK", "Selekcja sterowników", \
      N_("Select the units whose number, under the mask, equals the result")) \
    X(SENDJUMP, "sendjump", COMMAND, SEGMENT, "CMD,SEG", "Wyślij do sterownika: SKOCZ segment/komenda", \
      N_("Make the main task of the selected units jump")) \
    X(SENDCALL, "sendcall", COMMAND, SEGMENT, "CMD,SEG", "Wyślij do sterownika: WYWOŁAJ segment/komenda", \
      N_("Make the main task of the selected units call a procedure")) \
    X(ZBADDRESS, "zbaddress", ADDRESS, ADDRESS, "H,L", "ZigBee: ustaw Adres", N_("Set this unit’s radio address")) \
    X(ZBMASK, "zbmask", ADDRESS, ADDRESS, "H,L", "ZigBee: ustaw Maskę", \
      N_("Set the mask that selects units by radio address")) \
    X(ZBRESULT, "zbresult", ADDRESS, ADDRESS, "H,L", "ZigBee: ustaw Wynik", \
      N_("Set the result that selects units by radio address")) \
    X(WAIT, "wait", NONE, TIME, "T", "Nic nie rób", N_("Wait")) \
    X(STOP, "stop", NONE, NONE, "", "Zatrzymaj program- STOP", N_("End every task; the outputs stay as they are")) \
    X(WAITNUMBER, "waitnumber", NONE, SOME_TIME, "T", "Czekaj czas od Numeru sterownika", \
      N_("Wait for the unit’s number times the tempo times 10 ms"))

#define ASOU4_AS_CODE(id, ...) ASOU4_##id,
typedef enum {
    ASOU4_EMPTY,
    ASOU4_COMMANDS(ASOU4_AS_CODE)
    ASOU4_CODES
} Asou4Code;
/* clang-format on */

enum {
    ASOU4_OUTPUTS = 4,
    ASOU4_FULL = 60,
    ASOU4_TICK_MS = 10,
    ASOU4_TASKS = 8,
    ASOU4_REGISTERS = 8,
    ASOU4_RAMP_REGISTER = 8,
    ASOU4_TIMERS = 2,
    ASOU4_STACK = 5,
    ASOU4_ALL_OUTPUTS = 9,
    ASOU4_NO_OUTPUT = 10,
};

typedef struct {
    uint8_t code;
    uint8_t operands[2];
} Asou4Command;

/* A memory's shape. */
typedef struct {
    uint8_t segments;
    uint8_t commands; /* in each segment */
} Asou4Memory;

typedef struct {
    int16_t min, max;
} Asou4Range;

/* `code` is a command's, and `index` 0 or 1. */
Asou4Operand asou4_operand_kind(uint8_t code, int index);
Asou4Range asou4_operand_range(Asou4Operand kind, Asou4Memory memory);
/* The operand as it is written in a listing, with its sign. */
int asou4_operand_value(Asou4Command command, int index);

bool asou4_is_command(uint8_t code);
bool asou4_operands_fit(Asou4Command command, Asou4Memory memory);
