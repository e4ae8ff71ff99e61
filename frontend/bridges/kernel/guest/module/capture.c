// SPDX-License-Identifier: GPL-2.0
/* A capture bridge that carries no pictures. It binds the decoder, so that the media graph and
 * /dev/v4l-subdev0 exist. The operations that a subdevice's node does not reach are offered by
 * /dev/video0, /dev/vbi0 and the file `streaming` in sysfs. */
#include "board.h"

#include <linux/module.h>
#include <media/media-device.h>
#include <media/v4l2-async.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-device.h>
#include <media/v4l2-event.h>
#include <media/v4l2-ioctl.h>

struct capture {
    struct media_device media;
    struct v4l2_device v4l2;
    struct v4l2_async_notifier notifier;
    struct mutex lock;
    struct v4l2_subdev *decoder;
    struct video_device *video, *vbi;
    struct media_pad pad;
    v4l2_std_id standard; /* the last that was set */
    unsigned int input;
    bool is_streaming;
};

enum { INPUTS = 16 }; /* passed to s_routing as they are; the decoder refuses those that it lacks */

static struct v4l2_subdev *decoder_of(struct file *file) {
    return ((struct capture *)video_drvdata(file))->decoder;
}

/* ---- /dev/video0 ---- */

static int query_capabilities(struct file *file, void *handle, struct v4l2_capability *answer) {
    strscpy(answer->driver, "linelock", sizeof(answer->driver));
    strscpy(answer->card, "linelock capture bridge", sizeof(answer->card));
    answer->capabilities =
        V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_SLICED_VBI_CAPTURE | V4L2_CAP_DEVICE_CAPS;
    return 0;
}

static int get_standard(struct file *file, void *handle, v4l2_std_id *standard) {
    *standard = ((struct capture *)video_drvdata(file))->standard;
    return v4l2_subdev_has_op(decoder_of(file), video, g_std)
               ? v4l2_subdev_call(decoder_of(file), video, g_std, standard)
               : 0;
}

static int set_standard(struct file *file, void *handle, v4l2_std_id standard) {
    struct capture *self = video_drvdata(file);
    const int error = v4l2_subdev_call(self->decoder, video, s_std, standard);

    self->standard = error ? self->standard : standard;
    return error;
}

static int query_standard(struct file *file, void *handle, v4l2_std_id *standard) {
    return v4l2_subdev_call(decoder_of(file), video, querystd, standard);
}

static int describe_input(struct file *file, void *handle, struct v4l2_input *input) {
    struct capture *self = video_drvdata(file);

    if (input->index >= INPUTS) {
        return -EINVAL;
    }
    snprintf(input->name, sizeof(input->name), "route %u", input->index);
    input->type = V4L2_INPUT_TYPE_CAMERA;
    input->std = V4L2_STD_ALL;
    if (input->index == self->input) {
        v4l2_subdev_call(self->decoder, video, g_input_status, &input->status);
    }
    return 0;
}

static int get_input(struct file *file, void *handle, unsigned int *input) {
    *input = ((struct capture *)video_drvdata(file))->input;
    return 0;
}

static int set_input(struct file *file, void *handle, unsigned int input) {
    struct capture *self = video_drvdata(file);
    const int error =
        input < INPUTS ? v4l2_subdev_call(self->decoder, video, s_routing, input, 0, 0) : -EINVAL;

    self->input = error ? self->input : input;
    return error;
}

static int log_status(struct file *file, void *handle) {
    return v4l2_subdev_call(decoder_of(file), core, log_status);
}

static int subscribe(struct v4l2_fh *handle, const struct v4l2_event_subscription *wanted) {
    return wanted->type == V4L2_EVENT_SOURCE_CHANGE
               ? v4l2_src_change_event_subscribe(handle, wanted)
               : v4l2_ctrl_subscribe_event(handle, wanted);
}

static void on_notice(struct v4l2_subdev *decoder, unsigned int kind, void *detail) {
    struct capture *self = container_of(decoder->v4l2_dev, struct capture, v4l2);
    const struct v4l2_event *event = detail;

    if (kind == V4L2_DEVICE_NOTIFY_EVENT && event->type == V4L2_EVENT_SOURCE_CHANGE) {
        dev_info(self->v4l2.dev, "%s reports a source change\n", decoder->name);
        v4l2_event_queue(self->video, event);
    }
}

/* ---- /dev/vbi0 ---- */

static int get_sliced_capabilities(struct file *file, void *handle,
                                   struct v4l2_sliced_vbi_cap *answer) {
    return v4l2_subdev_call(decoder_of(file), vbi, g_sliced_vbi_cap, answer);
}

static int get_sliced_format(struct file *file, void *handle, struct v4l2_format *format) {
    return v4l2_subdev_call(decoder_of(file), vbi, g_sliced_fmt, &format->fmt.sliced);
}

/* The one service of a set that a line usually carries, as V4L2's documentation lists them. */
static u16 usual_service(u16 set, unsigned int field, unsigned int line) {
    if (set & V4L2_SLICED_CAPTION_525 && line == 21) {
        return V4L2_SLICED_CAPTION_525;
    }
    if (set & V4L2_SLICED_VPS && field == 0 && line == 16) {
        return V4L2_SLICED_VPS;
    }
    if (field == 0 && line == 23) {
        return set & V4L2_SLICED_WSS_625;
    }
    return line >= 7 && line <= 22 ? set & V4L2_SLICED_TELETEXT_B : 0;
}

/* A program gives either a set of services or each line's. The decoder gets both. */
static int set_sliced_format(struct file *file, void *handle, struct v4l2_format *format) {
    struct v4l2_sliced_vbi_format *sliced = &format->fmt.sliced;
    const u16 set = sliced->service_set;
    unsigned int field, line;

    for (field = 0; field < ARRAY_SIZE(sliced->service_lines); field++) {
        for (line = 0; line < ARRAY_SIZE(sliced->service_lines[0]); line++) {
            if (set) {
                sliced->service_lines[field][line] = usual_service(set, field, line);
            }
            sliced->service_set |= sliced->service_lines[field][line];
        }
    }
    return v4l2_subdev_call(decoder_of(file), vbi, s_sliced_fmt, sliced);
}

/* ---- Streaming ---- */

static ssize_t streaming_show(struct device *device, struct device_attribute *file, char *text) {
    return sysfs_emit(text, "%d\n", ((struct capture *)dev_get_drvdata(device))->is_streaming);
}

static ssize_t streaming_store(struct device *device, struct device_attribute *file,
                               const char *text, size_t bytes) {
    struct capture *self = dev_get_drvdata(device);
    bool wanted;
    int error = kstrtobool(text, &wanted);

    mutex_lock(&self->lock);
    if (!error && wanted != self->is_streaming) {
        error = v4l2_subdev_call(self->decoder, video, s_stream, wanted);
        error = error == -ENOIOCTLCMD ? 0 : error;
        self->is_streaming = error ? self->is_streaming : wanted;
    }
    mutex_unlock(&self->lock);
    return error ? error : bytes;
}

static DEVICE_ATTR_RW(streaming);
static struct attribute *capture_attrs[] = {&dev_attr_streaming.attr, NULL};
ATTRIBUTE_GROUPS(capture);

/* ---- Binding ---- */

static const struct v4l2_ioctl_ops requests = {
    .vidioc_querycap = query_capabilities,
    .vidioc_g_std = get_standard,
    .vidioc_s_std = set_standard,
    .vidioc_querystd = query_standard,
    .vidioc_enum_input = describe_input,
    .vidioc_g_input = get_input,
    .vidioc_s_input = set_input,
    .vidioc_log_status = log_status,
    .vidioc_subscribe_event = subscribe,
    .vidioc_unsubscribe_event = v4l2_event_unsubscribe,
    .vidioc_g_sliced_vbi_cap = get_sliced_capabilities,
    .vidioc_g_fmt_sliced_vbi_cap = get_sliced_format,
    .vidioc_s_fmt_sliced_vbi_cap = set_sliced_format,
};

static const struct v4l2_file_operations file_operations = {
    .owner = THIS_MODULE,
    .open = v4l2_fh_open,
    .release = v4l2_fh_release,
    .poll = v4l2_ctrl_poll,
    .unlocked_ioctl = video_ioctl2,
};

static int add_node(struct capture *self, enum vfl_devnode_type type, struct video_device **made) {
    struct video_device *node = video_device_alloc();
    const bool is_video = type == VFL_TYPE_VIDEO;
    int error;

    if (!node) {
        return -ENOMEM;
    }
    strscpy(node->name, is_video ? "capture" : "sliced VBI", sizeof(node->name));
    node->device_caps = is_video ? V4L2_CAP_VIDEO_CAPTURE : V4L2_CAP_SLICED_VBI_CAPTURE;
    node->v4l2_dev = &self->v4l2;
    node->fops = &file_operations;
    node->ioctl_ops = &requests;
    node->release = video_device_release;
    node->lock = &self->lock;
    node->tvnorms = V4L2_STD_ALL;
    node->ctrl_handler = self->decoder->ctrl_handler;
    video_set_drvdata(node, self);
    self->pad = is_video ? (struct media_pad){.flags = MEDIA_PAD_FL_SINK} : self->pad;
    error = media_entity_pads_init(&node->entity, is_video, &self->pad)
                ?: video_register_device(node, type, -1);
    if (error) {
        video_device_release(node);
    } else {
        *made = node;
    }
    return error;
}

static int link_decoder(struct capture *self) {
    struct media_entity *entity = &self->decoder->entity;
    const int pad = media_entity_get_fwnode_pad(entity, self->decoder->fwnode, MEDIA_PAD_FL_SOURCE);

    return pad < 0 ? 0
                   : media_create_pad_link(entity, pad, &self->video->entity, 0,
                                           MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE);
}

static int on_bound(struct v4l2_async_notifier *notifier, struct v4l2_subdev *decoder,
                    struct v4l2_async_subdev *match) {
    struct capture *self = container_of(notifier, struct capture, notifier);

    self->decoder = decoder;
    dev_info(self->v4l2.dev, "bound %s\n", decoder->name);
    return 0;
}

static int on_complete(struct v4l2_async_notifier *notifier) {
    struct capture *self = container_of(notifier, struct capture, notifier);
    int error = add_node(self, VFL_TYPE_VIDEO, &self->video);

    error = error ?: add_node(self, VFL_TYPE_VBI, &self->vbi);
    error = error ?: link_decoder(self);
    return error ?: v4l2_device_register_subdev_nodes(&self->v4l2);
}

static void on_unbound(struct v4l2_async_notifier *notifier, struct v4l2_subdev *decoder,
                       struct v4l2_async_subdev *match) {
    struct capture *self = container_of(notifier, struct capture, notifier);

    mutex_lock(&self->lock);
    video_unregister_device(xchg(&self->video, NULL));
    video_unregister_device(xchg(&self->vbi, NULL));
    self->decoder = NULL;
    self->is_streaming = false;
    mutex_unlock(&self->lock);
}

static const struct v4l2_async_notifier_operations notifications = {
    .bound = on_bound, .complete = on_complete, .unbind = on_unbound};

static int await_decoder(struct capture *self, struct device *device) {
    struct fwnode_handle *endpoint = fwnode_graph_get_next_endpoint(dev_fwnode(device), NULL);
    struct v4l2_async_subdev *match;

    v4l2_async_nf_init(&self->notifier);
    self->notifier.ops = &notifications;
    match = v4l2_async_nf_add_fwnode_remote(&self->notifier, endpoint, struct v4l2_async_subdev);
    fwnode_handle_put(endpoint);
    return PTR_ERR_OR_ZERO(match) ?: v4l2_async_nf_register(&self->v4l2, &self->notifier);
}

static int probe(struct platform_device *platform) {
    struct device *device = &platform->dev;
    struct capture *self = devm_kzalloc(device, sizeof(*self), GFP_KERNEL);
    int error;

    if (!self) {
        return -ENOMEM;
    }
    dev_set_drvdata(device, self);
    mutex_init(&self->lock);
    self->standard = V4L2_STD_ALL;
    self->media.dev = device;
    strscpy(self->media.model, "linelock board", sizeof(self->media.model));
    media_device_init(&self->media);
    self->v4l2.mdev = &self->media;
    self->v4l2.notify = on_notice;
    error = v4l2_device_register(device, &self->v4l2);
    error = error ?: await_decoder(self, device);
    return error ?: media_device_register(&self->media);
}

static const struct of_device_id matches[] = {{.compatible = "linelock,capture"}, {}};

struct platform_driver board_capture_driver = {
    .driver = {.name = "linelock",
               .of_match_table = matches,
               .dev_groups = capture_groups,
               .suppress_bind_attrs = true},
    .probe = probe,
};
