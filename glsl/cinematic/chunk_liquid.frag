#version 330 core
// Water that refracts and tints what is under it, and reflects whatever is in the picture.
//
// A "screen place" runs from 0 to 1 across the picture. The picture holds the square root of light.

#include "haze.glsl"
#include "water.glsl"

uniform mat4 m_proj;
uniform mat4 m_view;
uniform vec3 u_eye;
uniform vec2 u_texel_size;
uniform float u_time;
#if u_refraction || u_reflections
// These are copies of the picture from just before water and glass were drawn.
uniform sampler2D u_opaque_color;
uniform sampler2D u_opaque_depth;
#endif

// chunk.vert describes these inputs.
in vec3 position;
in float sunset;
centroid in vec3 ambient;
centroid in float direct;
centroid in float sun;

layout(location = 0) out vec4 frag_color;

const vec3 UP = vec3(0, 1, 0);

// The water's surface at this pixel. Colours are linear.
struct Surface {
    // The slope of the waves along x and z.
    vec2 slope;
    // The unit direction from the eye.
    vec3 ray;
    // This is 1 on a horizontal face, and 0 on an upright one.
    float is_level;
    // The colour that the body of the water scatters back.
    vec3 body_color;
    // The colour that the surface reflects, without the sun or the moon.
    vec3 reflection;
    // The share of the pixel that is reflection.
    float reflectance;
    // The reflection of the sun or the moon.
    vec3 sparkle;
};

#if u_refraction || u_reflections
// Returns the depth of the opaque picture at a screen place, in blocks along the view's axis.
float opaque_depth(vec2 place) {
    float device_depth = 2.0 * textureLod(u_opaque_depth, place, 0.0).r - 1.0;
    // This inverts the way in which a perspective matrix maps depth.
    return m_proj[3][2] / (device_depth + m_proj[2][2]);
}

// Returns the linear light of the opaque picture at a screen place.
vec3 opaque_light(vec2 place) {
    vec3 color = textureLod(u_opaque_color, place, 0.0).rgb;
    return color * color;
}
#endif

#if u_reflections
const int MARCH_STEPS = 11;
const int BISECTIONS = 4;

// Turns a point in clip space into a screen place.
vec2 on_screen(vec4 point) {
    return 0.5 + 0.5 * point.xy / max(point.w, 0.001);
}

// Returns the screen-space reflection in a direction. Alpha says how far it can be trusted.
vec4 mirrored_picture(vec3 direction) {
    // The ray is followed in clip space, where a point's w is its depth.
    mat4 to_clip = m_proj * m_view;
    vec4 start = to_clip * vec4(position, 1);
    vec4 heading = to_clip * vec4(direction, 0);

    // The ray marches in ever longer steps until it is behind something. The hit then lies between
    // these two distances along the ray.
    float before_hit = 0.0;
    float after_hit = 0.3 + 0.015 * start.w;
    bool has_hit = false;
    bool has_left_screen = false;
    for (int i = 0; i < MARCH_STEPS && !has_hit && !has_left_screen; i++) {
        vec4 point = start + heading * after_hit;
        has_left_screen = abs(point.y) > point.w;
        float scene_depth = opaque_depth(on_screen(point));
        // Something much nearer than the last step only hides the ray, and is not in its way.
        float last_depth = start.w + heading.w * before_hit;
        has_hit = scene_depth < point.w && scene_depth > 0.8 * min(last_depth, point.w) - 1.0;
        if (!has_hit) {
            before_hit = after_hit;
            after_hit *= 1.8;
        }
    }

    for (int i = 0; i < BISECTIONS && has_hit; i++) {
        float middle = 0.5 * (before_hit + after_hit);
        vec4 point = start + heading * middle;
        if (opaque_depth(on_screen(point)) < point.w) {
            after_hit = middle;
        } else {
            before_hit = middle;
        }
    }

    // A ray that hits nothing ends at its vanishing point, among far terrain and clouds. Those are
    // in the picture too, unless something near covers them.
    vec2 place = on_screen(has_hit ? start + heading * after_hit : heading);
    bool is_seen = has_hit || (heading.w > 0.0 && opaque_depth(place) > 2.0 * start.w + 20.0);

    // Trust fades out at the edges of the picture. It lasts a little past the left and right edges,
    // because there the edge's colour is a better guess than the sky's.
    // The margin is the distance to the nearest edge, in units of the fade's width of 0.12.
    vec2 margin = (min(place, 1.0 - place) + vec2(0.2, 0)) / 0.12;
    float trust = clamp(min(margin.x, margin.y), 0.0, 1.0) * float(is_seen);

    // Waves smear a reflection up and down.
    vec2 smear = vec2(0, 0.004 + 0.02 * direction.y);
    vec3 color = 0.5 * (opaque_light(place + smear) + opaque_light(place - smear));
    return vec4(color, trust);
}
#endif

// Returns the share of the light that the underside of the surface reflects. From under water, the
// sky shows through a window overhead, and outside that window the surface is a mirror.
float reflectance_from_below(vec3 ray, vec2 slope) {
    return u_underwater ? 0.95 - 0.95 * smoothstep(0.42, 0.58, abs(ray.y) + 0.35 * slope.y) : 0.1;
}

Surface water_surface() {
    Surface surface;
    surface.slope = wave_slope(position.xz + u_eye.xz, u_time);
    surface.ray = normalize(position);
    surface.is_level = levelness(position);

    vec3 normal = wave_normal(surface.slope * CHOP, surface.ray);
    vec3 reflected = reflect(surface.ray, normal);
    // A ray that a steep wave reflects downwards is turned back up towards the sky.
    reflected.y = abs(reflected.y);

    // Without refraction the surface needs no shadow, because those on the floor show through.
    float unshadowed = u_refraction == 1 ? with_levels(hard_shadow(position, UP), position, sun)
                                         : sun * sun;
    // The surface also counts as shadowed where it gets hardly any direct light.
    unshadowed *= min(direct * 4.0, 1.0);
    vec3 from_sun = sunlight() * direct * (0.35 + 0.35 * unshadowed);
    surface.body_color = water_glow(ambient * 1.6 + from_sun);

    surface.reflection = mirrored_sky(reflected) * sun * sun;
#if u_reflections
    vec4 from_picture = mirrored_picture(reflected);
    surface.reflection = mix(surface.reflection, from_picture.rgb, from_picture.a);
#endif
    surface.reflectance = gl_FrontFacing ? fresnel(position, normal)
                                         : reflectance_from_below(surface.ray, surface.slope);
    surface.reflectance *= surface.is_level;
    if (!gl_FrontFacing) {
        // The underside reflects the deep, which has the colour of the underwater horizon.
        surface.reflection = u_sky_horizon * u_sky_horizon * (1.35 + 1.3 * surface.slope.x);
    }
    surface.sparkle = glitter(reflected) * unshadowed * surface.is_level * float(gl_FrontFacing);
    return surface;
}

#if u_refraction
// Returns the colour and the opacity of water through which the opaque picture is refracted.
vec4 water_color(Surface surface) {
    vec2 place = gl_FragCoord.xy * u_texel_size;
    // The w of gl_FragCoord is 1 over the depth along the view's axis.
    float surface_depth = 1.0 / gl_FragCoord.w;
    float unbent_depth = opaque_depth(place);

    // The waves shift the floor further the deeper it is, and less on the screen the further it is.
    float thickness = min(unbent_depth - surface_depth, 3.0);
    vec2 shift = surface.slope * surface.is_level * thickness * 0.07;
    // m_proj[1][1] grows as the view zooms in, so the shift is magnified with the picture.
    vec2 bent_place = place + shift / (surface_depth + 2.0) * m_proj[1][1];
    float floor_depth = opaque_depth(bent_place);
    if (floor_depth < surface_depth) {
        // Something that stands in front of the water must not be seen through it.
        bent_place = place;
        floor_depth = unbent_depth;
    }

    // Light bends steeply downwards, so its path is closer to the water's depth than to the length
    // of the ray. Behind an upright face, such as the side of a tank, there is mostly air.
    // This is the length of the ray from the surface to the floor.
    float ray_length = (floor_depth / surface_depth - 1.0) * length(position);
    float upright_path = min(0.3 * ray_length, 1.5);
    float level_path = ray_length * (abs(surface.ray.y) * 1.1 + 0.12);
    float path = mix(upright_path, level_path, surface.is_level);
    vec3 transmitted = transmittance(gl_FrontFacing ? max(path, 0.0) + 0.25 : 0.2);

    vec3 refraction = mix(surface.body_color, opaque_light(bent_place), transmitted);
    vec3 color = sqrt(mix(refraction, surface.reflection, surface.reflectance) + surface.sparkle);

    // The floor was hazed when it was drawn, so its share gets no more haze.
    float floor_share = transmitted.g * (1.0 - surface.reflectance);
    color = mix(hazed(color, position, sunset), color, floor_share);

    // Glass is not in the opaque copy, so the water stays partly transparent to let glass through.
    // That lets the floor through a second time, so the copy's share is subtracted to cancel it.
    float opacity = 1.0 - 0.6 * floor_share;
    vec3 let_through = (1.0 - opacity) * textureLod(u_opaque_color, place, 0.0).rgb;
    return vec4((color - let_through) / opacity, opacity);
}
#else
// Returns the colour and the opacity of water that is simply blended over its floor.
vec4 water_color(Surface surface) {
    float body_share = 0.55 * float(gl_FrontFacing) * (1.0 - surface.reflectance);
    float opacity = max(body_share + surface.reflectance, 0.15);
    vec3 sum = surface.body_color * 1.5 * body_share
             + surface.reflection * surface.reflectance
             + surface.sparkle;
    return vec4(hazed(sqrt(sum / opacity), position, sunset), opacity);
}
#endif

void main() {
    vec4 water = water_color(water_surface());
    // left_at() fades the water out at the edge of near terrain.
    frag_color = vec4(water.rgb, water.a * left_at(position));
}
