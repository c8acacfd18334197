/* seeds DIRECTORY FOM...    writes the first inputs of each target into DIRECTORY/TARGET */
#include <iconv.h>

#include "base/memory.h"
#include "hla/typed_file.h"
#include "tests/fuzz/fuzz.h"
#include "tests/unit/message_samples.h"
#include "wire/channel.h"
#include "wire/soap.h"
#include "wire/websocket.h"

static const char *directory;
static struct pool pool;

static void seed(const char *target, unsigned flags, hy_bytes input)
{
    static unsigned count;
    FILE *file = fopen(pool_format(&pool, "%s/%s/seed-%u", directory, target, count++), "wb");
    require(file && fputc((int)flags, file) != EOF && fwrite(input.data, input.size, 1, file) && !fclose(file));
}

static hy_bytes saved_as(const char *charset, const char *text)
{
    size_t left = strlen(text), room = 4 * left + 4;
    char *in = (char *)text, *start = pool_new(&pool, room), *out = start;
    iconv_t converter = iconv_open(charset, "UTF-8");
    require(iconv(converter, &in, &left, &out, &room) != (size_t)-1);
    iconv_close(converter);
    return (hy_bytes){start, (size_t)(out - start)};
}

/* Compresses whatever is large enough. */
static struct compressor eager_compressor(void)
{
    return (struct compressor){.is_agreed = true, .gauge.slow_until_ms = INT64_MAX};
}

static void seed_packet(hy_bytes packet)
{
    seed("stream", STREAM_AS_PACKET | STREAM_TWICE, packet);
    for (unsigned flags = 0; flags <= (STREAM_TO_CLIENT | STREAM_DEFLATE); flags++) {
        struct websocket sender = {.is_client = !(flags & STREAM_TO_CLIENT)};
        if (flags & STREAM_DEFLATE)
            sender.compressor = eager_compressor();
        require(!websocket_send(&sender, (hy_bytes[2]){packet}));
        websocket_close(&sender);
        seed("stream", flags, buffer_bytes(&sender.output));
        websocket_free(&sender);
    }
}

static void seed_stream(void)
{
    struct buffer frames = {0};
    for (size_t i = 0; i < message_type_count; i++, frames.size = 0) {
        require(!message_encode(&frames, sample(&pool, message_types[i], true)));
        seed("stream", STREAM_AS_BODY, (hy_bytes){frames.data + FRAME_HEADER, frames.size - FRAME_HEADER});
    }
    require(!message_encode(&frames, MESSAGE(hello, PROTOCOL_VERSION, 0, "them", 7, 1)));
    require(!message_encode(&frames, MESSAGE(connect, "")) && !message_encode(&frames, MESSAGE(acknowledge, 1)));
    seed_packet(buffer_bytes(&frames));
    for (int i = 0; i < 10; i++)
        require(!message_encode(&frames, sample(&pool, &peer_update_type, true)));
    require(!message_encode(&frames, MESSAGE(refusal, 1, "no")));
    seed_packet(buffer_bytes(&frames));
    buffer_free(&frames);
}

static void seed_soap(void)
{
    struct soap_codec *codec;
    struct buffer xml = {0};
    require(!soap_codec_new(&codec));
    for (size_t i = 0; i < message_type_count; i++, xml.size = 0) {
        const struct type *type = message_types[i];
        if (!type->response && type != &wait_for_callbacks_response_type)
            continue;
        unsigned flags = type->response ? 0 : SOAP_AS_RESPONSE;
        require(!soap_encode_message(codec, &xml, sample(&pool, type, true)));
        seed("soap", flags, buffer_bytes(&xml));
        struct compressor compressor = eager_compressor();
        if (compressor_send_body(&compressor, &xml, 0))
            seed("soap", flags | SOAP_GZIPPED, buffer_bytes(&xml));
    }
    require(!soap_encode_fault(codec, &xml, HY_NOT_CONNECTED, AWKWARD_TEXT, true));
    seed("soap", SOAP_AS_RESPONSE, buffer_bytes(&xml));
    buffer_free(&xml);
    soap_codec_free(codec);
}

static const char *text_of(const char *path)
{
    char *text;
    require(!typed_file_read("seed", path, &pool, &text));
    return text;
}

static void seed_foms(char **paths)
{
    for (char **first = paths; *first; first++) {
        const char *text = text_of(*first);
        seed("fom", 0, saved_as("UTF-8", text));
        seed("fom", FOM_STANDARD_MIM, saved_as("UTF-16", text));
        for (char **second = paths; *second; second++)
            seed("fom", second < first ? FOM_EXTENDED : 0,
                 saved_as("UTF-8", pool_format(&pool, "%s%s%s", text, MODULE_SEPARATOR, text_of(*second))));
    }
    seed("fom", 0, saved_as("LATIN1", "<?xml version='1.0' encoding='ISO-8859-1'?><objectModel>é</objectModel>"));
}

static void seed_settings(void)
{
    static const char *const texts[] = {
        "index=http://127.0.0.1:8516/;local=https://[::1]:8517;wire=soap;tm=hybrid;ddm=grid;ddm.cells=20",
        "# a comment\r\nsite='Lab #2'\nlease=1.5\nddm.mode=central\ndurable=true\nca=a.pem\ntls.cert=b\ntls.key=c",
        "token=hy_0123456789abcdef0123456789abcdef;proxy=http://user:password@proxy.example:3128",
        "crcHost=rti.example;crcPort=8989;token.file=t;file=site.conf",
        "rti://[::1]:8989/;crcAddress=[::1]:8989",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        seed("settings", 0, saved_as("UTF-8", texts[i]));
        seed("settings", SETTINGS_AS_FILE, saved_as(i % 2 ? "UTF-16" : "UTF-8", texts[i]));
    }
}

int main(int count, char **arguments)
{
    require(count > 2);
    directory = arguments[1];
    seed_stream();
    seed_soap();
    seed_foms(arguments + 2);
    seed_settings();
    pool_free(&pool);
    return 0;
}
