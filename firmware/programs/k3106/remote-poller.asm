; Polls remote modules on RS-485 port 1 and a server on LAN 1. The addresses are the demo's.
; An example only. It is not certified for life safety.
;
; Module 0x10   its inputs show on outputs 0 to 6
; Module 0x11   its outputs follow this controller's inputs
; Module 0x12   its eight loop currents are kept in registers
; Output 7      on while a module does not answer; lamp 2 shows the same
; Switch 0      also reads the server once a second

#include k3106.inc

#define POLL_MS     d'200'
#define SERVER_MS   d'1000'
#define TRIES       3           ; failed rounds in a row before the fault shows

remote_inputs   equ 0x000
local_inputs    equ 0x001
good_rounds     equ 0x002
failed_rounds   equ 0x003       ; in a row
server_status   equ 0x004
server_seconds  equ 0x005
remote_loops    equ 0x008       ; eight of them
outputs         equ 0x010

        start_task 1, poll
        start_task 2, server
        end_main_task

; ---- Task 1: three requests wait their turn on the port, each in a buffer of its own
poll    SFTStrt 1, POLL_MS
        movrdi local_inputs
        SFRdreg UART1, BUF1, 1, "10", 0x03, 0x0000, 1
        SFWrreg UART1, BUF2, 1, "11", 0x0000, local_inputs, 1
        SFRdreg UART1, BUF3, 1, "12", 0x04, 0x0000, 8

; The last one ends last, so after it no buffer is busy.
wait    jbstat BUF3, wait, failed, failed, loops
loops   SFBufStor BUF3, remote_loops, 0, 8
        jbstat BUF1, wait, failed, failed, inputs
inputs  SFBufStor BUF1, remote_inputs, 0, all
        jbstat BUF2, wait, failed, failed, good
good    incr good_rounds
        movlr failed_rounds, 0
        andrlr outputs, remote_inputs, 0x7F
        outr outputs
        SFledoff 2
        SFledinv 1
        jmp rest

failed  cmpleq failed_rounds, TRIES
        incr failed_rounds
        jneqrl failed_rounds, TRIES, rest
        outl 0x80               ; old values must not pass for fresh ones
        SFledon 2

rest    SFWtTmr 1
        jmp poll

; ---- Task 2: Modbus TCP puts its answer straight into a register
server  jswclr 0, server
        SFTStrt 2, SERVER_MS
        SF_TCPRdreg SOCKET1, IP1, "192.168.23.6", d'502', server_status, 5, 0x03, 0x0000, 1, server_seconds
busy    jeqrl server_status, NOT_COMPLETE, busy
        SFWtTmr 2
        jmp server

        end
