#pragma once

/* Ends each session whose token has been revoked. Its federate is told so, and resigned. */
void sessions_end_revoked(void *service);
