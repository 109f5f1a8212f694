; A fire panel for four zones, one on each alarm loop.
; An example only. It is NOT certified for life safety.
;
; Each loop ends in 7.5 kOhm, so it draws 3.2 mA at 24 V. A detector in alarm adds 4.7 kOhm
; across it, and one that finds a fire adds 470 Ohm.
;
; Inputs    0 silence the sounder, 1 reset
; Switches  0 to 3 take a zone out of service
; Outputs   0 to 3 fire in that zone, 4 sounder, 5 fire relay, 6 healthy relay, 7 alarm
; Lamps     1 fire, 2 blinks for a fault
;
; A fire is latched until a reset. An alarm or a fault clears with its cause.

#include k3106.inc

#define SILENCE     DIN0
#define RESET       DIN1
#define SOUNDER     4           ; bits of the outputs
#define FIRE_RELAY  5
#define HEALTHY     6
#define ALARM_OUT   7

#define SCAN_MS     d'50'
#define RESET_MS    d'2000'     ; without power, so that the detectors let go
#define CONFIRM     3           ; scans that must agree
#define ZONES       4

; Currents, in 0.1 mA. A loop that has been cut off reads 0xFFFF, which is a short too.
#define OPEN_BELOW  d'15'
#define ALARM_ABOVE d'60'
#define FIRE_ABOVE  d'200'
#define SHORT_ABOVE d'1500'

; A zone's states.
NORMAL      equ 0
ALARM       equ 1
FIRE        equ 2
OPEN        equ 3
SHORT       equ 4

; Registers for a supervisor to read. The first five have a bit for each zone.
fires       equ 0x000
alarms      equ 0x001
opens       equ 0x002
shorts      equ 0x003
silenced    equ 0x004
current     equ 0x008           ; four of them
state       equ 0x00C           ; four of them

; Working registers.
candidate   equ 0x010           ; four: the state that the last scan saw
agreed      equ 0x014           ; four: how many scans have seen it
zone        equ 0x020
zone_bit    equ 0x021
in_service  equ 0x022
pointer     equ 0x023
seen        equ 0x024
scratch     equ 0x025
outputs     equ 0x026
faults      equ 0x027
pressed     equ 0x028
pushed      equ 0x029           ; since the last scan: a stuck button counts only once

        outla 0x0F
        start_task 1, scan
        start_task 2, fault_lamp
        end_main_task

; ---- Task 1: reads the loops, and sets the outputs
scan    SFTStrt 1, SCAN_MS
        movrr scratch, pressed
        movrdi pressed
        xorrr scratch, pressed
        andrrr pushed, scratch, pressed
        jbs reset, pushed, RESET
        movrai current, 0
        movrai current+1, 1
        movrai current+2, 2
        movrai current+3, 3
        movrsw in_service
        not in_service
        movlr zone, 0
        movlr zone_bit, 1
next    call classify
        call confirm
        call record
        shl zone_bit, 1
        incr zone
        jneqrl zone, ZONES, next
        jbc show, pushed, SILENCE
        movrr silenced, fires   ; a fire in another zone will sound again
show    call set_outputs
        SFWtTmr 1
        jmp scan

reset   outla 0
        movlr fires, 0
        movlr silenced, 0
        movlr zone, 0
        movlr scratch, NORMAL
forget  addlrnc pointer, zone, candidate
        movMR pointer, scratch
        addlrnc pointer, zone, state
        movMR pointer, scratch
        incr zone
        jneqrl zone, ZONES, forget
        call set_outputs
        SFTStrt 1, RESET_MS
        SFWtTmr 1
        outla 0x0F
        jmp scan

; seen = the state that the zone's current stands for
classify
        addlrnc pointer, zone, current
        movRM scratch, pointer
        movlr seen, OPEN
        cmpllt scratch, OPEN_BELOW
        movlr seen, NORMAL
        cmpllt scratch, ALARM_ABOVE+1
        movlr seen, ALARM
        cmpllt scratch, FIRE_ABOVE+1
        movlr seen, FIRE
        cmpllt scratch, SHORT_ABOVE+1
        movlr seen, SHORT
        andrrr scratch, in_service, zone_bit
        jnz classified
        movlr seen, NORMAL
classified
        return

; The zone takes that state once enough scans agree, so that a spike raises nothing.
confirm addlrnc pointer, zone, candidate
        movRM scratch, pointer
        movMR pointer, seen
        addlrnc pointer, zone, agreed
        jeqrr scratch, seen, again
        movlr scratch, 1
        movMR pointer, scratch
        return
again   movRM scratch, pointer
        cmpleq scratch, CONFIRM
        incr scratch
        movMR pointer, scratch
        addlrnc pointer, zone, state
        cmplneq scratch, CONFIRM
        movMR pointer, seen
        return

; Puts the zone's state into its bit of the supervisor's registers.
record  addlrnc pointer, zone, state
        movRM seen, pointer
        xorrlr scratch, zone_bit, 0xFFFF
        cmpleq seen, ALARM
        andrr alarms, scratch
        cmpleq seen, OPEN
        andrr opens, scratch
        cmpleq seen, SHORT
        andrr shorts, scratch
        cmplneq seen, FIRE
        orrr fires, zone_bit
        cmplneq seen, ALARM
        orrr alarms, zone_bit
        cmplneq seen, OPEN
        orrr opens, zone_bit
        cmplneq seen, SHORT
        orrr shorts, zone_bit
        return

set_outputs
        movrr outputs, fires
        cmpleq fires, 0
        bset outputs, FIRE_RELAY
        cmpreq fires, silenced
        bset outputs, SOUNDER
        cmpleq alarms, 0
        bset outputs, ALARM_OUT
        orrrr faults, opens, shorts
        cmplneq faults, 0
        bset outputs, HEALTHY   ; on while all is well, so that a dead panel shows as a fault
        outr outputs
        cmpleq fires, 0
        SFledon 1
        cmplneq fires, 0
        SFledoff 1
        return

; ---- Task 2: blinks lamp 2 while there is a fault
fault_lamp
        SFTStrt 2, d'500'
        SFWtTmr 2
        cmpleq faults, 0
        SFledinv 2
        cmplneq faults, 0
        SFledoff 2
        jmp fault_lamp

        end
