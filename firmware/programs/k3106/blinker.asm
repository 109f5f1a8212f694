; A first program: lamp 1 and output 0 blink, four times as fast while switch 0 is on.
; An example only. It is not certified for life safety.

#include k3106.inc

#define SLOW_MS d'500'
#define FAST_MS d'125'

changes equ 0x000               ; counts them, to be watched in the register monitor

; The system task runs first. It starts the others, and ends.
        start_task 1, blink
        end_main_task

; A task is a loop that never ends.
blink   SFledinv 1
        out DOUT0, TOGGLE
        incr changes
        SFTStrt 1, SLOW_MS
        jswclr 0, pause
        SFTStrt 1, FAST_MS
pause   SFWtTmr 1
        jmp blink

        end
