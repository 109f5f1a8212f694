/* The four functions that a compiler calls even in freestanding code. */
#include <stddef.h>
#include <stdint.h>

void *memcpy(void *to, const void *from, size_t length);
void *memmove(void *to, const void *from, size_t length);
void *memset(void *to, int value, size_t length);
int memcmp(const void *one, const void *other, size_t length);

void *memmove(void *to, const void *from, size_t length)
{
    uint8_t *target = to;
    const uint8_t *source = from;

    if ((uintptr_t)to < (uintptr_t)from) {
        for (size_t i = 0; i < length; i++)
            target[i] = source[i];
    } else {
        while (length-- > 0)
            target[length] = source[length];
    }
    return to;
}

void *memcpy(void *to, const void *from, size_t length)
{
    return memmove(to, from, length);
}

void *memset(void *to, int value, size_t length)
{
    for (uint8_t *at = to; length > 0; length--)
        *at++ = (uint8_t)value;
    return to;
}

int memcmp(const void *one, const void *other, size_t length)
{
    for (const uint8_t *a = one, *b = other; length > 0; a++, b++, length--)
        if (*a != *b)
            return *a - *b;
    return 0;
}
