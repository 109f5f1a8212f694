; Disassembled by Ferrule. An image holds no names or comments.
#include k3106.inc

        start_task 1, L0005
        end_main_task

L0005   SFledinv 1
        out DOUT0, TOGGLE
        incr 0x0000
        SFTStrt 1, d'500'
        jswclr 0, L0019
        SFTStrt 1, d'125'

L0019   SFWtTmr 1
        jmp L0005
        end
