#include "devices/kp32/outline.h"

#include "base/number.h"
#include "devices/kp32/protocol.h"

#include <glib/gi18n.h>

enum {
    HOUR = 36000,
    DAY = 24 * HOUR,
    YEAR = 365 * DAY + DAY / 4,
    MOST_HOLDS_PREVIEWED = 2000000
};

/* A NEXT closes the innermost FOR on its counter. Loops that cross it stay unpaired, so pairs always nest. */
static void pair_loops(const FrKp32Program *program, GArray *outline)
{
    g_autofree guint *open = g_new(guint, program->rows->len);
    guint open_count = 0;

    for (guint i = 0; i < program->rows->len; i++) {
        Kp32Line line = fr_kp32_row(program, i)->line;

        fr_kp32_step(outline, i)->partner = FR_KP32_NO_ROW;
        if (line.command == KP32_FOR)
            open[open_count++] = i;
        for (guint depth = open_count; line.command == KP32_NEXT && depth-- > 0;) {
            if (fr_kp32_row(program, open[depth])->line.counter != line.counter)
                continue;
            fr_kp32_step(outline, i)->partner = (int)open[depth];
            fr_kp32_step(outline, open[depth])->partner = (int)i;
            open_count = depth;
            break;
        }
    }
}

/* Returns the time at which the loop is left. */
static gint64 close_loop(FrKp32Step *opening, guint repeats, gint64 now)
{
    opening->pass = now < FR_KP32_AGES ? now - opening->start : FR_KP32_AGES;
    opening->loop = MIN(opening->pass * MAX(repeats, 1), FR_KP32_AGES);
    return opening->start + opening->loop;
}

GArray *fr_kp32_outline(const FrKp32Program *program)
{
    guint count = program->rows->len, depth = 0, entry = 0;
    GArray *outline = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(FrKp32Step)), count);
    gint64 now = 0;

    pair_loops(program, outline);
    for (guint i = 0; i < count; i++) {
        Kp32Line line = fr_kp32_row(program, i)->line;
        FrKp32Step *step = fr_kp32_step(outline, i);
        gboolean paired = step->partner != FR_KP32_NO_ROW;

        depth -= paired && line.command == KP32_NEXT;
        step->depth = depth;
        depth += paired && line.command == KP32_FOR;
        step->entry = entry;
        step->start = now;

        if (line.command == KP32_STATE)
            now += line.count;
        else if (line.command == KP32_NEXT && step->partner >= (int)entry)
            now = close_loop(fr_kp32_step(outline, step->partner),
                             fr_kp32_row(program, step->partner)->line.count, now);
        now = MIN(now, FR_KP32_AGES);

        if (fr_kp32_line_is_end(line) || i + 1 == count) {
            for (; entry <= i; entry++)
                fr_kp32_step(outline, entry)->total = now;
            now = 0;
        }
    }
    return outline;
}

gint64 fr_kp32_preview_length(const FrKp32Program *program, const GArray *outline, guint entry)
{
    gint64 shortest = KP32_MAX_COUNT;

    for (guint i = entry; i < outline->len && fr_kp32_step(outline, i)->entry == entry; i++) {
        Kp32Line line = fr_kp32_row(program, i)->line;
        if (line.command == KP32_STATE && line.count > 0)
            shortest = MIN(shortest, line.count);
    }
    return MIN(fr_kp32_step(outline, entry)->total, shortest * MOST_HOLDS_PREVIEWED) * KP32_TENTH_MS;
}

char *fr_kp32_format_time(gint64 tenths)
{
    int years = (int)(tenths / YEAR);

    if (tenths >= FR_KP32_AGES)
        return g_strdup(_("100+ years"));
    if (years >= 2)
        return g_strdup_printf(ngettext("%d year", "%d years", (gulong)years), years);
    if (tenths >= 100 * HOUR)
        /* Translators: days and hours, in a narrow column. */
        return g_strdup_printf(_("%d d %d h"), (int)(tenths / DAY), (int)(tenths % DAY / HOUR));
    return fr_format_clock(tenths * KP32_TENTH_MS);
}
