/* A federate that knows only the installed header and library. HALYARD_SETTINGS says where the RTI is. */
#include <halyard.h>
#include <stdio.h>

static void on_granted(void *context, hy_time time)
{
    (void)context;
    printf("Halyard %s granted %g\n", HY_VERSION, time.as.float64);
}

static hy_status take_part(hy_rti *rti)
{
    static const char fom[] = "<objectModel/>";
    hy_module module = {"empty.xml", fom, sizeof fom - 1};
    hy_status status;
    if ((status = hy_create_federation_with(rti, "outside", &module, 1, NULL, HY_FLOAT64_TIME)) ||
        (status = hy_join(rti, "outside", NULL, "outsider", NULL)) ||
        (status = hy_request_time_advance(rti, hy_float64(42))) || (status = hy_evoke(rti, 60, NULL)) ||
        (status = hy_resign(rti, HY_NO_ACTION)))
        return status;
    return hy_destroy_federation(rti, "outside");
}

int main(void)
{
    hy_rti *rti = NULL;
    hy_status status = hy_connect(NULL, HY_EVOKED, &(hy_callbacks){.time_granted = on_granted}, NULL, &rti);
    if (status || (status = take_part(rti)))
        fprintf(stderr, "%s: %s\n", hy_status_name(status), hy_error());
    hy_close(rti);
    return status != HY_OK;
}
