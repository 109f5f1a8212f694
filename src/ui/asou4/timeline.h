/* Four lanes under a ruler, on which a scene is drawn and edited. */
#pragma once

#include "ui/asou4/session.h"
#include "ui/editor/player.h"

#define FR_TYPE_ASOU4_TIMELINE (fr_asou4_timeline_get_type())
G_DECLARE_FINAL_TYPE(FrAsou4Timeline, fr_asou4_timeline, FR, ASOU4_TIMELINE, GtkWidget)

FrAsou4Timeline *fr_asou4_timeline_new(FrAsou4Session *session, FrPlayer *player);

/* The visible ticks, for a scroll bar. */
GtkAdjustment *fr_asou4_timeline_get_adjustment(FrAsou4Timeline *self);
/* For buttons outside it. The state of `tool` is a kind of block, or "select". */
GActionGroup *fr_asou4_timeline_get_actions(FrAsou4Timeline *self);
/* In ticks; 0 follows the zoom. */
void fr_asou4_timeline_set_snap(FrAsou4Timeline *self, int ticks);
