#include "transporter.h"

enum { LEAST_DAYS = 2, UNITS_FOR_ANOTHER_DAY = 1000 };

bool transporter_receive(struct transporter *transporter, int day, const struct chain_event *products)
{
    if (products->index < 1 || products->value < 0 || products->date < 0 || transporter->load_count == MOST_LOADS)
        return false;
    if ((products->index - 1) % transporter->among == transporter->number)
        transporter->loads[transporter->load_count++] =
            (struct load){products->index, products->date, day + LEAST_DAYS + products->value / UNITS_FOR_ANOTHER_DAY};
    return true;
}

void transporter_act(struct transporter *transporter, int day, const struct chain_outlet *outlet)
{
    int kept = 0;
    for (int i = 0; i < transporter->load_count; i++) {
        struct load load = transporter->loads[i];
        int32_t late = day > load.date ? day - load.date : 0;
        if (load.arrival > day)
            transporter->loads[kept++] = load;
        else
            chain_send(outlet, day, (struct chain_event){day + 1, CHAIN_REPORT, load.index, late});
    }
    transporter->load_count = kept;
}
