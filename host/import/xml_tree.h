/*
 * An XML file as libxml2's tree, read with no network, no DTD and no entities. The getters take
 * NULL for an element that is absent. The first bad number is kept as the error, so a reader asks
 * `failed` once, at its end.
 */
#pragma once

#include <libxml/tree.h>

#include "host/import/device.h"

struct svl_xml_tree {
    xmlDoc *document;
    struct svl_arena scratch;
    const char *path;
    struct svl_error *error;
    bool failed;
};

/* The text is UTF-8, and loses its declaration. Close the tree after a failure too. */
bool svl_xml_tree_open(struct svl_xml_tree *self, const char *path, char *text,
                       struct svl_error *error);
void svl_xml_tree_close(struct svl_xml_tree *self);

/* The first element down a path such as "Profile/Dictionary"; and the next of the same name. */
const xmlNode *svl_xml_find(const xmlNode *parent, const char *path);
const xmlNode *svl_xml_next(const xmlNode *element);

#define SVL_XML_EACH(element, parent, path)                                                        \
    for (const xmlNode *(element) = svl_xml_find(parent, path); (element) != NULL;                 \
         (element) = svl_xml_next(element))

int svl_xml_line(const xmlNode *element);

/* A path names a child; "" the element itself; "@Name" its attribute. Absent text is "". */
const char *svl_xml_raw(struct svl_xml_tree *self, const xmlNode *element, const char *path);

/* The same without the spaces around it. */
const char *svl_xml_word(struct svl_xml_tree *self, const xmlNode *element, const char *path);
bool svl_xml_truth(struct svl_xml_tree *self, const xmlNode *element, const char *path);

/* From 0 to `most`. */
struct svl_given svl_xml_whole(struct svl_xml_tree *self, const xmlNode *element, const char *path,
                               uint32_t most);

/* The same for one that must be there. */
uint32_t svl_xml_required(struct svl_xml_tree *self, const xmlNode *element, const char *path,
                          uint32_t most);

/* Its Name, in English if it has several. */
const char *svl_xml_name(struct svl_xml_tree *self, const xmlNode *element);

void svl_xml_fail(struct svl_xml_tree *self, const xmlNode *element, const char *message);
