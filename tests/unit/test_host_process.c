/* The host as its clients and its operator see it: the probe runs in a child process, and the test speaks raw HTTP. */
#include <arpa/inet.h>
#include <poll.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/unit/probe_service.h"
#include "tests/unit/scarce_memory.h"
#include "wire/soap.h"
#include "wire/transport.h"

#define ENVELOPE(body)                                                                         \
    "<e:Envelope xmlns:e='http://schemas.xmlsoap.org/soap/envelope/' xmlns:h='urn:halyard:1' " \
    "xmlns='http://standards.ieee.org/IEEE1516-2010/WSDL/v1'><e:Body>" body "</e:Body></e:Envelope>"
#define ORDER(name) ENVELOPE("<getObjectClassHandle><objectClassName>" name "</objectClassName></getObjectClassHandle>")
#define UPGRADE(version, protocol)                                                          \
    "GET /local HTTP/1.1\r\nConnection: keep-alive, Upgrade\r\nUpgrade: WebSocket\r\n"      \
    "Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\nSec-WebSocket-Version: " version "\r\n" \
    "Sec-WebSocket-Protocol: " protocol "\r\n\r\n"

static pid_t child;
static unsigned port;
static char directory[sizeof "/tmp/halyard-host-XXXXXX"];
static struct pool pool;

/* base/memory.c has this too, and would come with it. */
void memory_abort_on_exhaustion(void)
{
}

static int serve(const struct server_options *options, rlim_t largest_file, int report)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    log_set_level(LOG_LEVEL_WARNING);
    if (largest_file)
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){largest_file, largest_file});
    if (largest_file) /* the log goes to the test, which is no file */
        dup2(report, STDERR_FILENO);
    struct server *server;
    if (server_open(options, probe_alone, &server))
        return EXIT_FAILURE;
    dprintf(report, "%s", strrchr(server_address(server), ':') + 1);
    server_run(server);
    server_close(server);
    return EXIT_SUCCESS;
}

/* Returns a descriptor that has the log, if files are limited. */
static int start_child(struct server_options options, rlim_t largest_file)
{
    int ends[2];
    char text[16] = "";
    assert_int_equal(pipe(ends), 0);
    options.listen = options.listen ? options.listen : "127.0.0.1:0";
    fflush(NULL);
    if (!(child = fork()))
        exit(serve(&options, largest_file, ends[1]));
    close(ends[1]);
    assert_true(read(ends[0], text, sizeof text - 1) > 0);
    port = (unsigned)strtoul(text, NULL, 10);
    return ends[0];
}

static void assert_child_exits(int expected)
{
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    child = 0;
    assert_true(WIFEXITED(status));
    assert_int_equal(WEXITSTATUS(status), expected);
}

static int set_up(void **state)
{
    (void)state;
    return close(start_child((struct server_options){0}, 0));
}

/* Whatever the test did, the child must still stop cleanly. */
static int tear_down(void **state)
{
    (void)state;
    memset(&probe, 0, sizeof probe);
    pool_free(&pool);
    if (child && !kill(child, SIGTERM))
        assert_child_exits(EXIT_SUCCESS);
    return 0;
}

static int send_bytes(hy_bytes bytes)
{
    struct sockaddr_in address = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    int connection = socket(AF_INET, SOCK_STREAM, 0);
    assert_int_equal(connect(connection, (struct sockaddr *)&address, sizeof address), 0);
    assert_int_equal(send(connection, bytes.data, bytes.size, MSG_NOSIGNAL), bytes.size);
    return connection;
}

static int send_text(const char *text)
{
    return send_bytes((hy_bytes){text, strlen(text)});
}

/* Reads until the other end closes. Each zero byte becomes a dot. */
static const char *read_all(int connection)
{
    enum { MOST = 1 << 20 };
    char *text = pool_new(&pool, MOST + 1);
    ssize_t size = 0;
    for (ssize_t count; (count = read(connection, text + size, MOST - size)) > 0;)
        size += count;
    close(connection);
    for (char *zero = text; (zero += strlen(zero)) < text + size;)
        *zero = '.';
    return text;
}

static const char *ask(const char *method, const char *path)
{
    return read_all(send_text(pool_format(&pool, "%s %s HTTP/1.1\r\nConnection: close\r\n\r\n", method, path)));
}

static int start_post(const char *headers, const char *body)
{
    return send_text(pool_format(&pool, "POST /local HTTP/1.1\r\nConnection: close\r\n%sContent-Length: %zu\r\n\r\n%s",
                                 headers, strlen(body), body));
}

static const char *post(const char *body)
{
    return read_all(start_post("", body));
}

static void assert_answer(const char *answer, int outcome, const char *part)
{
    assert_contains(answer, pool_format(&pool, "HTTP/1.1 %d ", outcome));
    assert_contains(answer, part);
}

TEST(each_route_answers)
{
    assert_answer(ask("GET", "/healthz"), 200, "\r\n\r\nok\n");
    assert_answer(ask("HEAD", "/healthz"), 200, "Content-Length: 3");
    assert_answer(ask("GET", "/local?WSDL"), 200, pool_format(&pool, "location=\"http://127.0.0.1:%u/local\"/>", port));
    assert_answer(ask("GET", "/api/site"), 200, "{\"site\": null");
    assert_answer(ask("GET", "/api/site?site=a%22+%ff"), 200, "{\"site\": \"a\\\" ?\"");
    assert_answer(ask("GET", "/api/%ff"), 404, "{\"error\": \"no \\\"?\\\"\"}");
    assert_answer(ask("GET", "/api/busy"), 503, "application/json");
    assert_answer(ask("GET", "/fms"), 404, "/local");
    assert_answer(ask("GET", "/local"), 405, "Allow: POST");
    assert_answer(ask("DELETE", "/healthz"), 405, "Allow: GET");
}

TEST(an_unready_service_is_unhealthy)
{
    probe.is_unready = true;
    close(start_child((struct server_options){.advertise = "https://example.org/rti", .is_insecure = true}, 0));
    assert_answer(ask("GET", "/healthz"), 503, "The local service is not ready.");
    assert_answer(ask("GET", "/local?wsdl"), 200, "location=\"https://example.org/rti/local\"/>");
}

TEST(the_session_is_a_cookie)
{
    assert_answer(post(ENVELOPE("<connect><localSettingsDesignator>s3</localSettingsDesignator></connect>")), 200,
                  "Set-Cookie: halyard-session=s3; HttpOnly\r\n");
    const char *who = ENVELOPE("<getFederateName><federateDesignator>1</federateDesignator></getFederateName>");
    assert_answer(read_all(start_post("Cookie: a=b; halyard-session=s3\r\n", who)), 200, "Return>s3</");
    assert_answer(read_all(start_post("Cookie: halyard-session=\xff\r\n", who)), 500, "cannot be sent");
}

TEST(a_bad_request_gets_a_fault)
{
    assert_answer(post(ORDER("fault")), 500, "<hla:NameNotFoundException>no &lt;such&gt; &amp; name</");
    assert_answer(post(""), 500, "<faultcode>soap:Client</faultcode><faultstring>malformed XML");
    assert_answer(post(ENVELOPE("<h:listServices/>")), 500, "the local service has no operation &lt;listServices");
    assert_answer(post(ENVELOPE("<h:closePipe><h:pipe>1</h:pipe></h:closePipe>")), 500, "there is no such pipe");
}

TEST(bad_http_harms_nobody)
{
    assert_answer(read_all(send_text("GET / HTTP/1.1\r\nno colon\r\n\r\n")), 400, "Connection: close");
    assert_answer(read_all(send_text("POST /local HTTP/1.1\r\nContent-Length: 999999999\r\n\r\n")), 413, "at most");
    close(send_bytes(BYTES("\x16\3\1\0\xff\r\n\r\n")));
    close(send_text("POST /local HTTP/1.1\r\nContent-Length: 10\r\n\r\nabc"));
    close(start_post("", ORDER("hold")));
    close(send_text(UPGRADE("13", "halyard")));
    assert_answer(post(ORDER("ab")), 200, "Return>2</");
}

TEST(a_body_may_come_in_chunks_up_to_the_limit)
{
    static const char start[] = "POST /local HTTP/1.1\r\nConnection: close\r\nTransfer-Encoding: chunked\r\n\r\n";
    int connection = send_text(start);
    dprintf(connection, "1\r\n<\r\n%zx\r\n%s\r\n0\r\n\r\n", strlen(ORDER("abc")) - 1, &ORDER("abc")[1]);
    assert_answer(read_all(connection), 200, "Return>3</");

    connection = send_text(start);
    dprintf(connection, "%x\r\n%*s\r\n0\r\n\r\n", SOAP_BODY_LIMIT + 1, SOAP_BODY_LIMIT + 1, "");
    assert_answer(read_all(connection), 413, "at most");
}

static const char *try_upgrade(const char *request)
{
    return read_all(send_text(pool_format(&pool, "%sGET / HTTP/1.0\r\n\r\n", request)));
}

TEST(a_websocket_must_keep_the_rules)
{
    assert_answer(try_upgrade(UPGRADE("8", "halyard")), 426, "Sec-WebSocket-Version: 13");
    assert_answer(try_upgrade(UPGRADE("13", "halyard2")), 400, "subprotocol");
    assert_answer(try_upgrade("GET /local HTTP/1.1\r\nUpgrade: websocket\r\n\r\n"), 400, "Sec-WebSocket-Key");

    const char *answer =
        read_all(send_bytes(BYTES(UPGRADE("13", "chat, halyard") "\x82\x85\0\0\0\0\1\0\0\0z\x81\x80\0\0\0\0")));
    assert_answer(answer, 101, "Sec-WebSocket-Accept: s3pPLMBiTxaQ9kYGzzhZRbK+xOo=\r\n");
    assert_contains(answer, "\r\n\r\n\x82\5\1...z\x88\x1f\3\xeb"
                            "a message is text, not binary");
}

static const char *open_soap_pipe(void)
{
    const char *name = strstr(post(ENVELOPE("<h:openPipe/>")), "<hy:pipe>");
    expect(name, "no pipe was opened");
    name += strlen("<hy:pipe>");
    assert_int_equal(strspn(name, "0123456789abcdef"), 32);
    return name;
}

TEST(a_soap_pipe_has_one_waiter)
{
    const char *name = open_soap_pipe();
    const char *wait = pool_format(&pool, ENVELOPE("<h:waitForFrames><h:pipe>%.32s</h:pipe></h:waitForFrames>"), name);
    int first = start_post("", wait), second = start_post("", wait);
    assert_answer(read_all(first), 500, "only one waitForFrames");
    assert_answer(read_all(second), 500, "only one waitForFrames");
    assert_answer(post(wait), 500, "no such pipe");
}

#define PIPE_AND_FRAME \
    "<h:pipe>%.32s</h:pipe><h:frames><h:acknowledge><h:number>%d</h:number></h:acknowledge></h:frames>"

static const char *sending(const char *pipe, int number, int after)
{
    return pool_format(&pool, ENVELOPE("<h:sendFrames>" PIPE_AND_FRAME "<h:after>%d</h:after></h:sendFrames>"), pipe,
                       number, after);
}

TEST(frames_that_overtake_a_waiter_follow_those_that_it_carries)
{
    const char *name = open_soap_pipe();
    int sender = start_post("", sending(name, 222, 1));
    assert_answer(ask("GET", "/healthz"), 200, "");
    const char *echo =
        post(pool_format(&pool, ENVELOPE("<h:waitForFrames>" PIPE_AND_FRAME "</h:waitForFrames>"), name, 111));
    assert_answer(echo, 200, ">111<");
    assert_contains(strstr(echo, ">111<"), ">222<");
    assert_answer(read_all(sender), 200, "sendFramesResponse");

    assert_answer(post(sending(name, 333, 1)), 200, "sendFramesResponse");
    assert_answer(post(sending(name, 444, 3)), 500, "more than one waitForFrames");
}

TEST(a_close_that_overtakes_a_waiter_follows_it)
{
    const char *name = open_soap_pipe();
    const char *closing =
        pool_format(&pool, ENVELOPE("<h:closePipe><h:pipe>%.32s</h:pipe><h:after>1</h:after></h:closePipe>"), name);
    const char *wait = pool_format(&pool, ENVELOPE("<h:waitForFrames>" PIPE_AND_FRAME "</h:waitForFrames>"), name, 1);
    assert_answer(post(closing), 200, "closePipeResponse");
    assert_answer(post(wait), 500, "the other end closed the pipe");
    assert_answer(post(wait), 500, "no such pipe");
}

TEST(a_soap_pipe_has_one_sender_waiting)
{
    const char *name = open_soap_pipe();
    int first = start_post("", sending(name, 1, 1)), second = start_post("", sending(name, 2, 1));
    assert_answer(read_all(first), 500, "only one sendFrames");
    assert_answer(read_all(second), 500, "only one sendFrames");
}

static int hold_request(void)
{
    int connection = start_post("", ORDER("hold"));
    while (!strstr(ask("GET", "/api/site"), "\"held\": 1"))
        pool_reset(&pool);
    return connection;
}

TEST(a_signal_ends_even_a_service_that_lingers)
{
    probe.never_leaves = true;
    close(start_child((struct server_options){0}, 0));
    int held = hold_request(), idle = send_text("GET"), stream = send_text(UPGRADE("13", "halyard"));
    assert_int_equal(poll(&(struct pollfd){stream, POLLIN}, 1, PATIENCE_MS), 1);
    kill(child, SIGINT);
    assert_answer(read_all(held), 500, "the probe has stopped");
    assert_contains(read_all(stream), "\r\n\r\n\x88\2\3\xe8");
    assert_child_exits(EXIT_SUCCESS);
    read_all(idle);

    probe.never_leaves = false;
    close(start_child((struct server_options){.listen = pool_format(&pool, "localhost:%u", port)}, 0));
    assert_answer(ask("GET", "/healthz"), 200, "ok");
}

TEST(a_stopped_process_carries_on)
{
    kill(child, SIGSTOP);
    assert_int_equal(waitpid(child, NULL, WUNTRACED), child);
    int connection = start_post("", ORDER("a"));
    kill(child, SIGCONT);
    assert_answer(read_all(connection), 200, "Return>1</");
}

static hy_status count_row(void *count, uint64_t resource, hy_bytes value)
{
    (void)resource, (void)value;
    ++*(int *)count;
    return HY_OK;
}

static int stored_rows(void)
{
    struct store *store;
    int count = 0;
    assert_ok(store_open(directory, "local", &store));
    assert_ok(store_load(store, count_row, &count));
    store_close(store);
    return count;
}

TEST(no_answer_leaves_before_its_cause_is_stored)
{
    snprintf(directory, sizeof directory, "/tmp/halyard-host-XXXXXX");
    assert_non_null(mkdtemp(directory));
    int log = start_child((struct server_options){.data = directory}, 1 << 20);
    assert_string_equal(post(ORDER("store")), "");
    assert_child_exits(EXIT_FAILURE);
    assert_contains(read_all(log), "error local: stopping: cannot write to");
    assert_int_equal(stored_rows(), 0);

    close(start_child((struct server_options){.data = directory}, 0));
    assert_answer(post(ORDER("store")), 200, "Return>5</");
    kill(child, SIGKILL);
    assert_int_equal(waitpid(child, NULL, 0), child);
    child = 0;
    assert_int_equal(stored_rows(), 1);
    unlink(pool_format(&pool, "%s/local.db", directory));
    unlink(pool_format(&pool, "%s/local.lock", directory));
    unlink(pool_format(&pool, "%s/local.port", directory));
    assert_int_equal(rmdir(directory), 0);
}

TEST(an_unusable_address_is_refused)
{
    struct server *server;
    struct server_options options = {.listen = pool_format(&pool, "127.0.0.1:%u", port)};
    assert_fails(server_open(&options, probe_alone, &server), HY_CONNECTION_FAILED, "Address already in use");
    static const char *const malformed[] = {"8516", ":8516", "127.0.0.1:", "127.0.0.1:65536", "127.0.0.1:-1", "::1:0"};
    for (size_t i = 0; i < COUNT_OF(malformed); i++) {
        options.listen = malformed[i];
        assert_fails(server_open(&options, probe_alone, &server), HY_CONNECTION_FAILED, "give HOST:PORT");
    }
}

static hy_status echo_through(const struct transport_class *class, const char *url, hy_bytes frame)
{
    struct transport *transport;
    struct buffer frames = {0};
    hy_status status = class->open(url, DEFAULT_ROUTE, &transport);
    if (status)
        return status;
    status = class->send(transport, (hy_bytes[2]){frame});
    while (!status && !frames.size) {
        struct transport_watch watch = class->watch(transport);
        poll(&(struct pollfd){watch.descriptor, watch.events}, 1, watch.timeout_ms);
        status = class->pump(transport, &frames);
    }
    assert_true(status || (frames.size == frame.size && !memcmp(frames.data, frame.data, frame.size)));
    class->close(transport);
    buffer_free(&frames);
    return status;
}

TEST(a_transport_survives_running_out_of_memory)
{
    const struct transport_class *classes[] = {&stream_transport, &soap_transport};
    const char *url = pool_format(&pool, "http://127.0.0.1:%u/local", port);
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        hy_status status = HY_CONNECTION_FAILED;
        size_t allowed = 0;
        for (; status == HY_CONNECTION_FAILED && allowed < 1000; allowed++) {
            allocations_left = allowed;
            status = echo_through(classes[i], url, BYTES("\2\0\0\0\4\7"));
        }
        allocations_left = SIZE_MAX;
        assert_ok(status);
        assert_true(allowed > 3);
    }
}

#define WITH_CHILD(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)
#define WITH_OWN_CHILD(test) cmocka_unit_test_teardown(test, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_CHILD(each_route_answers),
        WITH_OWN_CHILD(an_unready_service_is_unhealthy),
        WITH_CHILD(the_session_is_a_cookie),
        WITH_CHILD(a_bad_request_gets_a_fault),
        WITH_CHILD(bad_http_harms_nobody),
        WITH_CHILD(a_body_may_come_in_chunks_up_to_the_limit),
        WITH_CHILD(a_websocket_must_keep_the_rules),
        WITH_CHILD(a_soap_pipe_has_one_waiter),
        WITH_CHILD(a_close_that_overtakes_a_waiter_follows_it),
        WITH_CHILD(frames_that_overtake_a_waiter_follow_those_that_it_carries),
        WITH_CHILD(a_soap_pipe_has_one_sender_waiting),
        WITH_OWN_CHILD(a_signal_ends_even_a_service_that_lingers),
        WITH_CHILD(a_stopped_process_carries_on),
        WITH_OWN_CHILD(no_answer_leaves_before_its_cause_is_stored),
        WITH_CHILD(a_transport_survives_running_out_of_memory),
        WITH_CHILD(an_unusable_address_is_refused),
    };
    alarm(300);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
