#include "tests/unit/expect.h"

#include <stdlib.h>

#include "base/memory.h"
#include "wire/proxy.h"

static int clear_environment(void **state)
{
    (void)state;
    return clearenv();
}

static void assert_proxy(const char *url, const char *explicit, const char *expected)
{
    const char *proxy = proxy_for(url, &(struct route){.proxy = explicit});
    expect(!strcmp(proxy ? proxy : "direct", expected), "%s goes by %s, not %s", url, proxy, expected);
}

TEST(the_scheme_picks_the_variable_and_lower_case_comes_first)
{
    assert_proxy("http://a", NULL, "direct");
    setenv("all_proxy", "any", true);
    assert_proxy("https://a", NULL, "any");
    setenv("HTTP_PROXY", "PLAIN", true);
    setenv("HTTPS_PROXY", "SECURE", true);
    setenv("https_proxy", "", true);
    assert_proxy("http://a", NULL, "PLAIN");
    assert_proxy("https://a", NULL, "SECURE");
    setenv("REQUEST_METHOD", "GET", true);
    assert_proxy("http://a", NULL, "any");
    setenv("http_proxy", "plain", true);
    setenv("https_proxy", "secure", true);
    assert_proxy("http://a", NULL, "plain");
    assert_proxy("https://a", NULL, "secure");
}

TEST(loopback_and_what_no_proxy_names_go_direct_unless_the_route_has_a_proxy)
{
    static const char *const direct[] = {
        "http://localhost:1",    "http://a.LOCALHOST", "http://127.9.0.1",   "http://[::1]:1",   "http://lab.example",
        "http://a.Lab.example.", "http://a.quay",      "http://10.1.15.255", "http://192.0.2.7", "http://[fd00::5]",
    };
    static const char *const proxied[] = {
        "http://slab.example", "http://lab.example.org", "http://10.1.16.0",
        "http://192.0.2.70",   "http://[fe00::5]",       "http://localhost.example",
    };
    setenv("http_proxy", "theirs", true);
    setenv("NO_PROXY", " lab.example, .quay,,10.1.0.0/20 192.0.2.7,fd00::/8,2.70,10.0.0.0/x", true);
    for (size_t i = 0; i < COUNT_OF(direct); i++) {
        assert_proxy(direct[i], NULL, "direct");
        assert_proxy(direct[i], "ours", "ours");
    }
    for (size_t i = 0; i < COUNT_OF(proxied); i++) {
        assert_proxy(proxied[i], NULL, "theirs");
        assert_proxy(proxied[i], "None", "direct");
    }
    setenv("no_proxy", "*", true);
    assert_proxy(proxied[0], NULL, "direct");
}

TEST(an_address_shows_no_password)
{
    assert_string_equal(proxy_address("http://ann:se@same@proxy:3128"), "proxy:3128");
    assert_string_equal(proxy_address("http://proxy:3128"), "proxy:3128");
    assert_string_equal(proxy_address("proxy"), "proxy");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(the_scheme_picks_the_variable_and_lower_case_comes_first, clear_environment),
        cmocka_unit_test_setup(loopback_and_what_no_proxy_names_go_direct_unless_the_route_has_a_proxy,
                               clear_environment),
        cmocka_unit_test(an_address_shows_no_password),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
