/* The client against a libmodbus server on loopback. */
#include "link/modbus.h"
#include "support/checks.h"

#include <modbus.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    REGISTERS = 4096
};

typedef struct {
    int listener;
    guint16 port;
    GThread *thread;
} Server;

static gpointer serve_one_client(gpointer data)
{
    modbus_t *context = modbus_new_tcp("127.0.0.1", 0);
    modbus_mapping_t *memory = modbus_mapping_new(0, 0, REGISTERS, 0);
    guint8 request[MODBUS_TCP_MAX_ADU_LENGTH];

    modbus_set_socket(context, accept(((Server *)data)->listener, NULL, NULL));
    for (int length; (length = modbus_receive(context, request)) > 0;)
        modbus_reply(context, request, length, memory);
    modbus_mapping_free(memory);
    modbus_close(context);
    modbus_free(context);
    return NULL;
}

static void server_start(Server *server)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};

    server->listener = socket(AF_INET, SOCK_STREAM, 0);
    g_assert_no_errno(bind(server->listener, &address, sizeof address));
    g_assert_no_errno(listen(server->listener, 1));
    g_assert_no_errno(getsockname(server->listener, &address, &(socklen_t){sizeof address}));
    server->port = ntohs(address.sin_port);
    server->thread = g_thread_new("server", serve_one_client, server);
}

static void server_wait(Server *server)
{
    g_thread_join(server->thread);
    close(server->listener);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Server, server_wait)

static FrLink *connect_to(Server *server)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();

    server_start(server);
    FrLink *link = fr_link_new(fr_transport_open_tcp("tcp://127.0.0.1", server->port, NULL, NULL),
                               (FrLinkSettings){.timeout_ms = 30000}, NULL);
    fr_link_set_cancellable(link, cancellable);
    return link;
}

static void test_all_of_memory(void)
{
    g_auto(Server) server = {0};
    g_autoptr(FrLink) link = connect_to(&server);
    g_autoptr(FrModbus) modbus = fr_modbus_new(link, FR_MODBUS_TCP, 1, NULL);
    guint16 written[REGISTERS], held[REGISTERS];

    for (guint i = 0; i < REGISTERS; i++)
        written[i] = (guint16)(i * 40503);
    g_assert_true(fr_modbus_write(modbus, 0, REGISTERS, written, NULL));
    g_assert_true(fr_modbus_read(modbus, 0, REGISTERS, held, NULL));
    g_assert_cmpmem(held, sizeof held, written, sizeof written);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/modbus/libmodbus/all-of-memory", test_all_of_memory);
    return g_test_run();
}
