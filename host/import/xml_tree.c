#include "host/import/xml_tree.h"

#include <inttypes.h>
#include <libxml/parser.h>
#include <libxml/parserInternals.h>
#include <string.h>
#include <strings.h>

#include "host/import/values.h"

#define SPACES " \t\n"
#define ENGLISH "1033"

/* libxml2 takes some 250 bytes for each mark, and compares a tag's attributes each with each. */
enum {
    MOST_MARKS = 4000000, /* tags and attributes */
    MOST_ATTRIBUTES = 256,
};

static void fail_on_line(struct svl_xml_tree *self, int line, const char *message)
{
    if (!self->failed) {
        self->failed = true;
        svl_error_set(self->error, (struct svl_place){self->path, line}, "%s", message);
    }
}

void svl_xml_fail(struct svl_xml_tree *self, const xmlNode *element, const char *message)
{
    fail_on_line(self, svl_xml_line(element), message);
}

static void keep_first_error(void *parser, xmlError *found)
{
    struct svl_xml_tree *self = ((xmlParserCtxt *)parser)->_private;
    const bool lacks_room = found->code == XML_ERR_NO_MEMORY; /* which is not always called fatal */
    if ((found->level != XML_ERR_FATAL && !lacks_room) || self->failed) {
        return;
    }
    const char *message = found->message != NULL ? found->message : "";
    if (((xmlParserCtxt *)parser)->nameNr > (int)xmlParserMaxDepth) {
        message =
            svl_arena_format(&self->scratch, "nested more than %u levels deep", xmlParserMaxDepth);
    } else if (lacks_room) {
        message =
            svl_arena_format(&self->scratch, "a text is longer than %d bytes, or memory is short",
                             XML_MAX_TEXT_LENGTH);
    } else {
        message = svl_arena_format(&self->scratch, "the XML is malformed or cut short: %.*s",
                                   (int)strcspn(message, "\n"), message);
    }
    fail_on_line(self, found->line, message);
}

static void refuse_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                          const xmlChar *system_id,
                          xmlChar *content) /* NOLINT(readability-non-const-parameter) */
{
    (void)name, (void)type, (void)public_id, (void)system_id, (void)content;
    xmlParserCtxt *parser = context;
    fail_on_line(parser->_private, parser->input->line,
                 "the file declares an entity, which no ESI needs; take its DOCTYPE out");
    xmlStopParser(parser);
}

/* The encoding that it names is no longer the text's, and it may not be at the very start. */
static void blank_declaration(char *text)
{
    text += strspn(text, SPACES);
    const char *end = strncasecmp(text, "<?xml ", strlen("<?xml ")) == 0 ? strchr(text, '>') : NULL;
    for (; end != NULL && text <= end; text++) {
        *text = *text == '\n' ? '\n' : ' ';
    }
}

static bool starts_a_value(const char *at)
{
    if (*at != '=') {
        return false;
    }
    at += 1 + strspn(at + 1, SPACES);
    return *at == '"' || *at == '\'';
}

static bool check_marks(struct svl_xml_tree *self, const char *text)
{
    int line = 1;
    size_t marks = 0;
    size_t attributes = 0;
    for (const char *at = text; *at != '\0' && !self->failed; at++) {
        const bool is_attribute = starts_a_value(at);
        line += *at == '\n';
        marks += *at == '<' || is_attribute;
        attributes = *at == '<' ? 0 : attributes + is_attribute;
        if (marks > MOST_MARKS) {
            fail_on_line(
                self, line,
                svl_arena_format(&self->scratch, "more than %d tags and attributes", MOST_MARKS));
        } else if (attributes > MOST_ATTRIBUTES) {
            fail_on_line(self, line,
                         svl_arena_format(&self->scratch, "more than %d attributes in one tag",
                                          MOST_ATTRIBUTES));
        }
    }
    return !self->failed;
}

bool svl_xml_tree_open(struct svl_xml_tree *self, const char *path, char *text,
                       struct svl_error *error)
{
    *self = (struct svl_xml_tree){.path = path, .error = error};
    blank_declaration(text);
    xmlParserCtxt *parser = check_marks(self, text) ? xmlNewParserCtxt() : NULL;
    if (parser != NULL) {
        parser->_private = self;
        parser->sax->serror = (xmlStructuredErrorFunc)keep_first_error;
        parser->sax->entityDecl = refuse_entity;
        self->document = xmlCtxtReadMemory(parser, text, (int)strlen(text), NULL, NULL,
                                           XML_PARSE_NONET | XML_PARSE_NOCDATA |
                                               XML_PARSE_BIG_LINES | XML_PARSE_COMPACT);
        xmlFreeParserCtxt(parser);
    }
    if (self->document == NULL) {
        fail_on_line(self, 1, "the XML cannot be read");
    }
    return !self->failed;
}

void svl_xml_tree_close(struct svl_xml_tree *self)
{
    xmlFreeDoc(self->document);
    svl_arena_free(&self->scratch);
}

static const xmlNode *named_from(const xmlNode *node, const char *name, size_t length)
{
    while (node != NULL &&
           (node->type != XML_ELEMENT_NODE ||
            strncmp((const char *)node->name, name, length) != 0 || node->name[length] != '\0')) {
        node = node->next;
    }
    return node;
}

const xmlNode *svl_xml_find(const xmlNode *parent, const char *path)
{
    while (parent != NULL && *path != '\0') {
        const size_t length = strcspn(path, "/");
        parent = named_from(parent->children, path, length);
        path += length + (path[length] == '/');
    }
    return parent;
}

const xmlNode *svl_xml_next(const xmlNode *element)
{
    const char *name = (const char *)element->name;
    return named_from(element->next, name, strlen(name));
}

int svl_xml_line(const xmlNode *element)
{
    return element != NULL ? (int)xmlGetLineNo(element) : 0;
}

const char *svl_xml_raw(struct svl_xml_tree *self, const xmlNode *element, const char *path)
{
    const xmlNode *holder = path[0] == '@'
                                ? (const xmlNode *)xmlHasProp(element, (const xmlChar *)path + 1)
                                : svl_xml_find(element, path);
    const xmlNode *first = holder != NULL ? holder->children : NULL;
    if (first == NULL || (first->type == XML_TEXT_NODE && first->next == NULL)) {
        return first != NULL ? (const char *)first->content : "";
    }
    xmlChar *joined = xmlNodeGetContent(holder); /* a comment has split it */
    const char *text = svl_arena_copy(&self->scratch, joined != NULL ? (char *)joined : "");
    xmlFree(joined);
    return text;
}

const char *svl_xml_word(struct svl_xml_tree *self, const xmlNode *element, const char *path)
{
    const char *text = svl_xml_raw(self, element, path);
    text += strspn(text, SPACES);
    size_t length = strlen(text);
    while (length > 0 && strchr(SPACES, text[length - 1]) != NULL) {
        length--;
    }
    return text[length] == '\0' ? text
                                : svl_arena_format(&self->scratch, "%.*s", (int)length, text);
}

bool svl_xml_truth(struct svl_xml_tree *self, const xmlNode *element, const char *path)
{
    const char *word = svl_xml_word(self, element, path);
    return strcmp(word, "1") == 0 || strcasecmp(word, "true") == 0;
}

struct svl_given svl_xml_whole(struct svl_xml_tree *self, const xmlNode *element, const char *path,
                               uint32_t most)
{
    const char *word = svl_xml_word(self, element, path);
    int64_t value = 0;
    if (word[0] == '\0') {
        return (struct svl_given){0};
    }
    /* Some tools write an identity as a signed number. */
    const int64_t least = most == UINT32_MAX ? INT32_MIN : 0;
    if (svl_scan_whole(word, &value) && value >= least && value <= most) {
        return svl_given((uint32_t)value);
    }
    const bool is_attribute = path[0] == '@';
    const xmlNode *holder = is_attribute ? element : svl_xml_find(element, path);
    svl_xml_fail(
        self, holder,
        svl_arena_format(&self->scratch, "%s is \"%.40s\", which is no number from 0 to #x%" PRIX32,
                         is_attribute ? path + 1 : (const char *)holder->name, word, most));
    return (struct svl_given){0};
}

uint32_t svl_xml_required(struct svl_xml_tree *self, const xmlNode *element, const char *path,
                          uint32_t most)
{
    const struct svl_given number = svl_xml_whole(self, element, path, most);
    if (!number.is_given) {
        svl_xml_fail(self, element,
                     svl_arena_format(&self->scratch, "this %s has no %s",
                                      (const char *)element->name, path + (path[0] == '@')));
    }
    return (uint32_t)number.raw;
}

const char *svl_xml_name(struct svl_xml_tree *self, const xmlNode *element)
{
    SVL_XML_EACH (name, element, "Name") {
        if (strcmp(svl_xml_word(self, name, "@LcId"), ENGLISH) == 0) {
            return svl_xml_word(self, name, "");
        }
    }
    return svl_xml_word(self, element, "Name");
}
