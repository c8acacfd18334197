#include "tests/behaviour/saves.h"

static const char *name_of(const struct probe *probe)
{
    return probe == ann ? "ann" : probe == bob ? "bob" : "cid";
}

void all_expect(const char *line)
{
    EACH_MEMBER (probe)
        expect_line(probe, "%s", line);
}

void start_save(const char *label)
{
    assert_ok(hy_request_save(ann->rti, label, HY_NO_TIME));
    EACH_MEMBER (probe)
        expect_line(probe, "save %s", label);
}

void do_save(struct probe *probe)
{
    assert_ok(hy_begin_save(probe->rti));
    assert_ok(hy_complete_save(probe->rti, true));
}

void finish_save(void)
{
    EACH_MEMBER (probe)
        do_save(probe);
    all_expect("saved");
}

void save(const char *label)
{
    start_save(label);
    finish_save();
}

void start_restore(const char *label)
{
    assert_ok(hy_request_restore(bob->rti, label));
    expect_line(bob, "restore-accepted %s", label);
    EACH_MEMBER (probe) {
        expect_line(probe, "restore-begun");
        expect_line(probe, "restore %s %d %s", label, (int)probe->handle, name_of(probe));
    }
}

void restore(const char *label)
{
    start_restore(label);
    EACH_MEMBER (probe)
        assert_ok(hy_complete_restore(probe->rti, true));
    all_expect("restored");
}
