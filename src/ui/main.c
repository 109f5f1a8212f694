#include "base/files.h"
#include "ui/shell/application.h"

#include <signal.h>

int main(int argc, char **argv)
{
    fr_set_up_language();
    g_set_application_name("Ferrule");
    signal(SIGPIPE, SIG_IGN);

    g_autoptr(GApplication) application = fr_application_new();
    return g_application_run(application, argc, argv);
}
