#include "devices/mp714/connector.h"

#define IO(number) .signal = FR_SIGNAL(FR_MP714_IO, number)
#define ADC(number) .signal = FR_SIGNAL(FR_MP714_ADC, number)

static const FrMp714Pin pins[FR_MP714_PINS] = {
    {"+5 V"}, {IO(1)},  {IO(2)},  {IO(3)},  {IO(4)},  {IO(5)},  {IO(6)},  {IO(7)},  {ADC(4)},
    {ADC(3)}, {ADC(1)}, {IO(8)},  {IO(9)},  {IO(10)}, {"NC"},   {ADC(2)}, {IO(11)}, {IO(12)},
    {IO(13)}, {IO(14)}, {IO(15)}, {IO(16)}, {IO(17)}, {IO(18)}, {"GND"},  {"GND"},
};

FrMp714Pin fr_mp714_pin(guint pin)
{
    return pins[pin - 1];
}

guint fr_mp714_wire_of_pin(guint pin)
{
    return pin <= FR_MP714_PINS_IN_ROW ? 2 * pin - 1 : 2 * (FR_MP714_PINS + 1 - pin);
}

guint fr_mp714_pin_of_signal(FrSignal signal)
{
    for (guint pin = 1; pin <= FR_MP714_PINS; pin++)
        if (!pins[pin - 1].supply && pins[pin - 1].signal == signal)
            return pin;
    return 0;
}
