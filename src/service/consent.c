#include "service/consent.h"

#include "base/files.h"
#include "base/text.h"
#include "link/ports.h"
#include "service/unit.h"

static char *marker_path(const FrDevice *device, const char *port)
{
    g_autofree char *stable = fr_port_stable_path(port);
    g_autofree char *name = fr_text_to_file_name(stable);
    g_autofree char *relative = g_build_filename("confirmed-ports", device->id, name, NULL);
    return fr_user_path(relative);
}

gboolean fr_consent_is_needed(const FrDevice *device, const char *port)
{
    if (!device->connect_question || g_str_equal(port, FR_PORT_DEMO))
        return FALSE;

    g_autofree char *path = marker_path(device, port);
    return !g_file_test(path, G_FILE_TEST_EXISTS);
}

void fr_consent_remember(const FrDevice *device, const char *port)
{
    g_autofree char *path = marker_path(device, port);
    g_autoptr(GBytes) contents = g_bytes_new(port, strlen(port));

    /* If it cannot be saved, the question is asked again. */
    fr_file_save_with_folders(path, contents, NULL);
}

gboolean fr_port_is_local_software(const char *port)
{
    g_autoptr(GUri) uri = fr_address_is_tcp(port) ? g_uri_parse(port, G_URI_FLAGS_NONE, NULL) : NULL;
    const char *host = uri ? g_uri_get_host(uri) : NULL;
    g_autoptr(GInetAddress) address = host ? g_inet_address_new_from_string(host) : NULL;

    if (address)
        return g_inet_address_get_is_loopback(address);
    return g_strcmp0(host, "localhost") == 0 || fr_port_is_pseudo_terminal(port);
}
