// SPDX-License-Identifier: GPL-2.0
/*
 * A framebuffer device for tests, which answers as the one in Amlogic's own kernels does: each
 * depth has a format that it falls back on, and at 32 bits that has an alpha channel, wanted or
 * not.
 */
#include <linux/device.h>
#include <linux/fb.h>
#include <linux/module.h>
#include <linux/vmalloc.h>

enum { WIDTH = 640, HEIGHT = 480, BYTES = WIDTH * 2 * HEIGHT * 4 };

static struct fb_info *osd;
static u32 palette[16];

static int check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	bool is_32 = var->bits_per_pixel > 16;

	var->bits_per_pixel = is_32 ? 32 : 16;
	var->red = (struct fb_bitfield){ is_32 ? 16 : 11, is_32 ? 8 : 5 };
	var->green = (struct fb_bitfield){ is_32 ? 8 : 5, is_32 ? 8 : 6 };
	var->blue = (struct fb_bitfield){ 0, is_32 ? 8 : 5 };
	var->transp = (struct fb_bitfield){ is_32 ? 24 : 0, is_32 ? 8 : 0 };
	info->fix.line_length = var->xres_virtual * var->bits_per_pixel / 8;
	return info->fix.line_length * var->yres_virtual > BYTES ? -ENOMEM : 0;
}

static int map(struct fb_info *info, struct vm_area_struct *area)
{
	return remap_vmalloc_range(area, info->screen_buffer, area->vm_pgoff);
}

static const struct fb_ops operations = {
	.owner = THIS_MODULE,
	__FB_DEFAULT_SYSMEM_OPS_RDWR,
	__FB_DEFAULT_SYSMEM_OPS_DRAW,
	.fb_check_var = check_var,
	.fb_mmap = map,
};

static void release(void)
{
	root_device_unregister(osd->device);
	vfree(osd->screen_buffer);
	framebuffer_release(osd);
}

static int __init fakeosd_init(void)
{
	struct device *parent = root_device_register("fakeosd");
	int err;

	if (IS_ERR(parent))
		return PTR_ERR(parent);
	osd = framebuffer_alloc(0, parent);
	if (!osd) {
		root_device_unregister(parent);
		return -ENOMEM;
	}
	osd->fbops = &operations;
	osd->flags = FBINFO_VIRTFB;
	osd->pseudo_palette = palette;
	osd->screen_buffer = vmalloc_user(BYTES);
	osd->fix = (struct fb_fix_screeninfo){ .id = "OSD FB",
					       .smem_len = BYTES,
					       .visual = FB_VISUAL_TRUECOLOR };
	osd->var = (struct fb_var_screeninfo){ .xres = WIDTH,
					       .yres = HEIGHT,
					       .xres_virtual = WIDTH,
					       .yres_virtual = 2 * HEIGHT,
					       .bits_per_pixel = 32 };
	err = osd->screen_buffer ? check_var(&osd->var, osd) : -ENOMEM;
	err = err ?: register_framebuffer(osd);
	if (err)
		release();
	return err;
}

static void __exit fakeosd_exit(void)
{
	unregister_framebuffer(osd);
	release();
}

module_init(fakeosd_init);
module_exit(fakeosd_exit);
MODULE_DESCRIPTION("Test framebuffer with an alpha channel");
MODULE_LICENSE("GPL");
